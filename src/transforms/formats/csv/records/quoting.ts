import type { Dialect, Form } from '../basics/dialect';
import { CR, find, LF } from './search';

const SPACE = 0x20;
const TAB = 0x09;

/** The rules for quotes and escapes. Every text that it searches has a line end before `end`. */
export class Quoting {
  /** Whether the cell that `findClose` last looked at has a doubled quote or an escape. */
  private hasEscapes = false;
  private readonly quote: string;
  private readonly quoteCode: number;
  private readonly delimiterCode: number;
  private readonly escapeCode: number;
  private readonly allowsSpaces: boolean;
  private readonly inQuotes: RegExp | undefined;
  private readonly inBare: RegExp | undefined;

  constructor({ escape, strict, trim }: Dialect, { quote, delimiter }: Form) {
    this.quote = quote;
    [this.quoteCode, this.delimiterCode, this.escapeCode] = [quote, delimiter, escape].map(codeOf);
    this.allowsSpaces = !strict || trim;
    if (escape === '') return;
    // Before any other character the escape is text, as in a Windows path.
    const escaped = `${patternOf(escape)}([${[quote, delimiter, escape].map(patternOf).join('')}])`;
    this.inBare = new RegExp(escaped, 'g');
    this.inQuotes = new RegExp(`${escaped}|${patternOf(quote)}(${patternOf(quote)})`, 'g');
  }

  /** Where the quote stands that opens a cell after spaces, or -1. One that ends its line is a ditto mark. */
  findSpacedQuote(text: string, from: number): number {
    const at = this.skipSpaces(text, from);
    if (text.charCodeAt(at) !== this.quoteCode) return -1;
    const next = text.charCodeAt(at + 1);
    return next === LF || next === CR ? -1 : at;
  }

  /** Passes over the spaces beside a quote, where those are allowed. */
  skipSpaces(text: string, from: number): number {
    if (!this.allowsSpaces) return from;
    for (let at = from; ; at++) {
      const code = text.charCodeAt(at);
      if ((code !== SPACE && code !== TAB) || code === this.delimiterCode) return at;
    }
  }

  /** Where the quote stands that closes a cell, or `end` if there is none before that. */
  findClose(text: string, from: number, end: number): number {
    const { quote, quoteCode, escapeCode } = this;
    this.hasEscapes = escapeCode >= 0;
    if (this.hasEscapes) {
      for (let at = from; at < end; at++) {
        const code = text.charCodeAt(at);
        if (code === quoteCode && text.charCodeAt(at + 1) !== quoteCode) return at;
        if (code === quoteCode || code === escapeCode) at++;
      }
      return end;
    }
    let at = find(text, quote, from);
    for (; at < end && text.charCodeAt(at + 1) === quoteCode; at = find(text, quote, at + 2)) {
      this.hasEscapes = true;
    }
    return Math.min(at, end);
  }

  /** Whether the quote that ends a bare cell pairs with one inside an earlier cell, as in `1"Doe, Jane"`. */
  opensEarlier(text: string, recordStart: number, cellStart: number, close: number): boolean {
    const { quote } = this;
    for (let at = close - 1; at > recordStart && this.escapeCode < 0; at--) {
      if (text[at] !== quote) continue;
      if (text[at - 1] !== quote) return at < cellStart && /^\S.[\p{L}\d]/u.test(text.slice(at - 1, at + 2));
      at--;
    }
    return false;
  }

  /** Whether the quote that ends a bare cell is its only one, and both its neighbours are quoted, as in `"1",Ann","b"`. */
  lacksOpening(text: string, recordStart: number, start: number, stop: number, lineEnd: number): boolean {
    const { quote } = this;
    const isFirst = start === recordStart;
    if (this.escapeCode >= 0 || (isFirst && stop === lineEnd) || text.indexOf(quote, start) < stop - 1)
      return false;
    const isAfterQuoted = isFirst || (text[recordStart] === quote && text[start - 2] === quote);
    return isAfterQuoted && (stop === lineEnd || text[stop + 1] === quote);
  }

  /** The text of the cell that `findClose` last looked at. */
  unquote(content: string): string {
    if (!this.hasEscapes) return content;
    if (this.inQuotes) return content.replace(this.inQuotes, '$1$2');
    const { quote } = this;
    // Adding part by part is fastest, but each part costs memory.
    if (content.length > 256) return content.split(quote + quote).join(quote);
    let cell = '';
    let start = 0;
    for (let at = content.indexOf(quote); at >= 0; at = content.indexOf(quote, (start = at + 2))) {
      cell += content.slice(start, at + 1);
    }
    return cell + content.slice(start);
  }

  /** Where a cell without quotes ends, in a file with escapes. */
  findBareEnd(text: string, from: number, lineEnd: number): number {
    let at = from;
    for (; at < lineEnd && text.charCodeAt(at) !== this.delimiterCode; at++) {
      if (text.charCodeAt(at) === this.escapeCode) at++;
    }
    return Math.min(at, lineEnd);
  }

  /** The text of a cell without quotes. */
  unescape(cell: string): string {
    return this.inBare ? cell.replace(this.inBare, '$1') : cell;
  }
}

/** A mark's code, and for none a code that no character has. */
export function codeOf(mark: string): number {
  return mark === '' ? -1 : mark.charCodeAt(0);
}

function patternOf(mark: string): string {
  return mark && `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`;
}
