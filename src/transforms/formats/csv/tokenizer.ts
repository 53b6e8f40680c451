import { fault, type SteamductError } from '../../../core/errors';
import type { TextReader } from '../reading/decoded';
import { tooLong } from '../reading/limit';
import { countLineEnds } from '../reading/line-ends';
import { PARSE_CSV, type Dialect } from './dialect';

/** Where a record stands in the input. */
export interface Origin {
  readonly firstLine: number;
  readonly raw: string;
}

/** Takes the records of a tokenizer. */
export interface RecordReader {
  /** `origin` is valid during the call only. */
  take(cells: string[], origin: Origin): void;
  reject(error: SteamductError): void;
  /** No record follows, or a bad one: deal with those that were held back. */
  settle(): void;
}

// The places in a cell at which a text can end.
const START = 0;
const BARE = 1;
const QUOTED = 2;
/** After a quote that closes the cell, unless another follows. */
const AFTER_QUOTE = 3;
/** Among spaces after the closing quote. */
const CLOSED = 4;

/** V8 ends the process when a list outgrows about twice this. */
const MOST_CELLS = 2 ** 26;

/** Cuts text into records of cells. It can stop and go on at any character, so nothing is searched twice. */
export class Tokenizer implements TextReader, Origin {
  private state = START;
  private cells: string[] = [];
  private cell = '';
  private isAfterCr = false;
  // The record's text is `held` and then `text` from `start` to `stop`.
  private held = '';
  private text = '';
  private start = 0;
  private stop = 0;
  /** Where in the record the last quoted cell opened. */
  private quoteAt = 0;
  private maySpanLines = false;
  private hasStrayText = false;

  constructor(
    private readonly delimiter: string,
    private readonly dialect: Dialect,
    private readonly reader: RecordReader,
    public firstLine: number,
  ) {}

  get raw(): string {
    return this.held + this.text.slice(this.start, this.stop);
  }

  get line(): number {
    return this.firstLine + countLineEnds(this.held);
  }

  write(text: string): void {
    const delimiterCode = this.delimiter.charCodeAt(0);
    const { quote } = this.dialect;
    const quoteCode = quote === '' ? -1 : quote.charCodeAt(0);
    const { length } = text;
    let position = this.isAfterCr && text[0] === '\n' ? 1 : 0;
    // The next of each at or after `position`, or else `length`. Searched for again only when passed.
    let nextLf = -1;
    let nextCr = -1;
    let lineEnd = -1;
    this.isAfterCr = false;
    this.text = text;
    this.start = position;
    while (position < length) {
      if (lineEnd < position) {
        if (nextLf < position) nextLf = find(text, '\n', position);
        if (nextCr < position) nextCr = find(text, '\r', position);
        lineEnd = Math.min(nextLf, nextCr);
      }
      if (this.state > BARE || (this.state === START && text.charCodeAt(position) === quoteCode)) {
        position = this.readQuoted(text, position, lineEnd);
        continue;
      }
      // Cells are mostly so short that this beats a call of indexOf.
      let stop = position;
      while (stop < lineEnd && text.charCodeAt(stop) !== delimiterCode) stop++;
      const cell = this.state === START ? text.slice(position, stop) : this.cell + text.slice(position, stop);
      if (stop === length) {
        this.cell = cell;
        this.state = BARE;
        break;
      }
      this.cells.push(cell);
      this.state = START;
      position = stop + 1;
      if (stop === lineEnd) {
        this.complete(stop);
        if (stop === nextCr && position === length) this.isAfterCr = true;
        else if (stop === nextCr && position === nextLf) position++;
        this.start = position;
      }
    }
    this.reach(length);
    this.held = this.raw;
    this.start = this.stop = 0;
  }

  halt(): void {
    this.reader.settle();
  }

  end(): void {
    if (this.state === QUOTED) this.recover('is never closed');
    if (this.held !== '') this.write('\n');
    this.reader.settle();
  }

  /** Goes one state further in a quoted cell. Once it is closed, what is left is read as a bare cell's end. */
  private readQuoted(text: string, from: number, lineEnd: number): number {
    const { quote, strict } = this.dialect;
    if (this.state === START) {
      this.quoteAt = this.held.length + from - this.start;
      this.cell = '';
      return this.readContent(text, from + 1, lineEnd);
    }
    if (this.state === QUOTED) return this.readContent(text, from, lineEnd);
    const next = text[from];
    if (next === quote && this.state === AFTER_QUOTE) {
      this.cell += quote;
      this.state = QUOTED;
      return from + 1;
    }
    if (next === ' ' && next !== this.delimiter && !strict) {
      this.state = CLOSED;
      return from + 1;
    }
    this.state = BARE;
    if (next === this.delimiter || from === lineEnd) return from;
    this.reach(from);
    if (/[\r\n]/.test(this.cell)) {
      // Most likely this quote opens a later cell, and the one that it seems to close was left open.
      this.recover('is not closed before the next quote');
      this.text = text;
      this.start = from;
    } else {
      this.hasStrayText = true;
    }
    return from;
  }

  private readContent(text: string, from: number, lineEnd: number): number {
    const { quote } = this.dialect;
    let start = from;
    let stop = find(text, quote, from);
    for (let pairs = 0; stop + 1 < text.length && text[stop + 1] === quote; pairs++) {
      // Adding part by part is fastest, but each part costs memory. Beyond a few, they are joined in one go.
      if (pairs < 8) {
        this.cell += text.slice(start, stop + 1);
        start = stop + 2;
      }
      stop = find(text, quote, stop + 2);
    }
    const rest = text.slice(start, stop);
    this.cell += start > from && rest.includes(quote) ? rest.split(quote + quote).join(quote) : rest;
    if (stop >= lineEnd) this.maySpanLines = true;
    this.state = stop < text.length ? AFTER_QUOTE : QUOTED;
    return stop + 1;
  }

  /** Takes the record up to `stop`, and gives its length. */
  private reach(stop: number): number {
    this.stop = stop;
    const length = this.held.length + stop - this.start;
    if (length <= this.dialect.limit && this.cells.length <= MOST_CELLS) return length;
    this.reader.settle();
    const advice = 'Look there for a quote that is never closed or for missing line ends';
    throw tooLong(PARSE_CSV, this.firstLine, this.dialect.limit, advice);
  }

  private complete(stop: number): void {
    const length = this.reach(stop);
    if (this.hasStrayText)
      this.refuse('ERR_BAD_ROW', this.firstLine, 'has text after a closing quote', this.raw);
    else if (length > 0) this.reader.take(this.cells, this);
    this.startRecord(this.maySpanLines ? this.raw : '');
  }

  /** Refuses the record up to the end of the line in which its last quote opened, and reads the rest afresh. */
  private recover(cause: string): void {
    const { raw, quoteAt } = this;
    const lineEnd = /\r\n?|\n|$/g;
    lineEnd.lastIndex = quoteAt;
    const bad = raw.slice(0, lineEnd.exec(raw)?.index);
    this.refuse(
      'ERR_UNCLOSED_QUOTE',
      this.firstLine + countLineEnds(bad),
      `opens a quote that ${cause}`,
      bad,
    );
    this.startRecord(bad);
    this.write(raw.slice(lineEnd.lastIndex));
  }

  private refuse(code: 'ERR_BAD_ROW' | 'ERR_UNCLOSED_QUOTE', line: number, cause: string, raw: string): void {
    const fix = 'Close the quote at the end of its cell and double those within, or set quote: false.';
    this.reader.reject(fault(code, PARSE_CSV, `line ${line} ${cause}. ${fix}`, { line, raw }));
  }

  private startRecord(last: string): void {
    this.firstLine += last === '' ? 1 : 1 + countLineEnds(last);
    this.state = START;
    this.cells = [];
    this.held = '';
    this.maySpanLines = this.hasStrayText = false;
  }
}

function find(text: string, mark: string, from: number): number {
  const index = text.indexOf(mark, from);
  return index < 0 ? text.length : index;
}
