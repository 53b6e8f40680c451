import type { SteamductError } from '../../../../core/errors';
import { tooLong } from '../../reading/limit';
import { countLineEnds } from '../../reading/line-ends';
import type { Origin } from '../../reading/outbox';
import { PARSE_CSV, type Dialect, type Form } from '../basics/dialect';
import { badQuote } from '../basics/faults';
import { codeOf, Quoting } from './quoting';
import { find, findLineEnd } from './search';

/** Takes the records of a tokenizer. */
export interface RecordReader {
  /** The columns whose cells may be left empty, since nobody reads them. */
  readonly unwanted: readonly boolean[] | undefined;
  /** Whether it holds nothing back, and treats each further record by itself. */
  readonly isSettled: boolean;
  /** `origin` is valid during the call only. */
  take(cells: string[], origin: Origin): void;
  reject(error: SteamductError): void;
  /** The next record has a closing quote at the end of a cell that has no opening one. */
  doubtQuotes(origin: Origin): void;
  /** A failure follows: deal with the records that were held back. */
  settle(): void;
  end(): void;
}

/** V8 ends the process when a list outgrows about twice this. */
const MOST_CELLS = 2 ** 26;
const SPACE = 0x20;

/** Cuts one record after another into cells, and gives them to a reader. It sees whole lines only. */
export class Cells implements Origin {
  firstLine: number;
  /** The text from the start of a cell whose quote is still open. It is to be read again once it is closed. */
  open = '';
  /** The record's text above that cell. */
  before = '';
  /** It is searched for again only when passed. Whoever brings a new text sets it to -1. */
  nextDelimiter = -1;
  readonly quoting: Quoting;
  private done: string[] = [];
  private width = 0;
  // The rest of the record is `text` from `start` to `stop`.
  private text = '';
  private start = 0;
  private stop = 0;
  private spansLines = false;
  private hasStrayText = false;
  private hasCutQuotes = false;
  private readonly delimiterCode: number;
  private readonly quoteCode: number;
  /** Nothing but a quote keeps a cell from being the text between two delimiters. */
  readonly isPlain: boolean;

  constructor(
    private readonly dialect: Dialect,
    private readonly form: Form,
    private readonly reader: RecordReader,
  ) {
    this.firstLine = form.firstLine;
    this.quoting = new Quoting(dialect, form);
    this.delimiterCode = codeOf(form.delimiter);
    this.quoteCode = codeOf(form.quote);
    this.isPlain = dialect.escape === '' && !dialect.trim;
  }

  get raw(): string {
    return this.before + this.text.slice(this.start, this.stop);
  }

  /**
   * Reads a record, or the rest of one, and gives where it ends. Gives -1 if a quote is still open at `end`, unless
   * that is the end of the input.
   */
  read(text: string, from: number, firstLineEnd: number, end: number, isLast: boolean): number {
    const { delimiterCode, quoteCode, quoting, isPlain } = this;
    const { unwanted } = this.reader;
    const isResumed = this.before !== '';
    const cells = isResumed ? this.done : new Array<string>(this.width);
    let count = isResumed ? cells.length : 0;
    let lineEnd = firstLineEnd;
    this.text = text;
    this.start = from;
    for (let position = from, stop = -1; stop < lineEnd; position = stop + 1) {
      if (count > MOST_CELLS) this.refuseLength();
      const code = text.charCodeAt(position);
      const opening =
        code === quoteCode ? position : code > SPACE ? -1 : quoting.findSpacedQuote(text, position);
      stop = position;
      if (opening >= 0) {
        const isNote = this.firstLine < this.form.notesEnd;
        const reach = isNote ? lineEnd : end;
        const close = quoting.findClose(text, opening + 1, reach);
        if (close === end && !isLast) return this.hold(cells, count, position, end);
        const after = close === reach ? -1 : quoting.skipSpaces(text, close + 1);
        const closingLineEnd = close < lineEnd || after < 0 ? lineEnd : findLineEnd(text, after);
        if (after >= 0 && (after === closingLineEnd || text.charCodeAt(after) === delimiterCode)) {
          cells[count++] = quoting.unquote(text.slice(opening + 1, close));
          this.spansLines ||= close > lineEnd;
          lineEnd = closingLineEnd;
          stop = after;
          continue;
        }
        this.reach(closingLineEnd);
        // After a space it may be a quote in running text, and no harm is done if no cell shifts.
        const content = text.slice(opening, Math.min(close, lineEnd));
        if (!isNote && (opening === position || content.includes(this.form.delimiter))) {
          if (close > lineEnd) return this.refuseOpen(close === end, lineEnd);
          this.hasStrayText = true;
          stop = after;
        }
      }
      if (isPlain) {
        stop = this.findCellEnd(text, stop, lineEnd);
        cells[count] = unwanted !== undefined && unwanted[count] ? '' : text.slice(position, stop);
      } else {
        stop = quoting.findBareEnd(text, stop, lineEnd);
        const cell = text.slice(position, stop);
        cells[count] = quoting.unescape(this.dialect.trim ? cell.trim() : cell);
      }
      if (stop > position && text.charCodeAt(stop - 1) === quoteCode)
        this.hasCutQuotes ||=
          quoting.opensEarlier(text, from, position, stop - 1) ||
          quoting.lacksOpening(text, from, position, stop, lineEnd);
      count++;
    }
    if (count !== cells.length) this.width = Math.min((cells.length = count), 256);
    this.reach(lineEnd);
    if (this.hasCutQuotes && !this.hasStrayText) this.reader.doubtQuotes(this);
    if (this.hasStrayText) this.refuse('ERR_BAD_ROW', 'has text after a closing quote', this.firstLine);
    else this.reader.take(cells, this);
    this.next();
    return lineEnd;
  }

  /** What `read` comes to for a record that is a line without a quote. */
  readBare(text: string, from: number, lineEnd: number): number {
    const { unwanted } = this.reader;
    const cells = new Array<string>(this.width);
    let count = 0;
    for (let position = from, stop = -1; stop < lineEnd; position = stop + 1) {
      if (count > MOST_CELLS) this.refuseLength();
      stop = this.findCellEnd(text, position, lineEnd);
      cells[count] = unwanted !== undefined && unwanted[count] ? '' : text.slice(position, stop);
      count++;
    }
    if (count !== cells.length) this.width = Math.min((cells.length = count), 256);
    this.text = text;
    this.start = from;
    this.reach(lineEnd);
    this.reader.take(cells, this);
    this.firstLine++;
    return lineEnd;
  }

  /** Fails if a record of this length is too long. */
  measure(length: number): void {
    if (this.before.length + length > this.dialect.limit) this.refuseLength();
  }

  private findCellEnd(text: string, from: number, lineEnd: number): number {
    if (this.nextDelimiter < from) this.nextDelimiter = find(text, this.form.delimiter, from);
    return this.nextDelimiter < lineEnd ? this.nextDelimiter : lineEnd;
  }

  private reach(stop: number): void {
    this.stop = stop;
    this.measure(stop - this.start);
  }

  private hold(cells: string[], count: number, position: number, end: number): number {
    cells.length = count;
    this.done = cells;
    this.stop = position;
    this.before = this.raw;
    this.open = this.text.slice(position, end);
    return -1;
  }

  /** Refuses the record up to the end of the line in which its last quote opened. The next line is read afresh. */
  private refuseOpen(isNever: boolean, lineEnd: number): number {
    this.stop = lineEnd;
    // Most likely the next quote opens a later cell, and the one that it seems to close was left open.
    const cause = `opens a quote that ${isNever ? 'is never closed' : 'is not closed before the next quote'}`;
    this.refuse('ERR_UNCLOSED_QUOTE', cause, this.firstLine + countLineEnds(this.raw));
    this.next();
    return lineEnd;
  }

  private refuse(code: 'ERR_BAD_ROW' | 'ERR_UNCLOSED_QUOTE', cause: string, firstLine: number): void {
    this.reader.reject(badQuote(code, cause, { firstLine, raw: this.raw }, this.dialect, this.form));
  }

  private refuseLength(): never {
    this.reader.settle();
    const advice = 'Look there for a quote that is never closed or for missing line ends';
    throw tooLong(PARSE_CSV, this.firstLine, this.dialect.limit, advice);
  }

  private next(): void {
    this.firstLine += this.spansLines ? 1 + countLineEnds(this.raw) : 1;
    this.before = '';
    this.spansLines = this.hasStrayText = this.hasCutQuotes = false;
  }
}
