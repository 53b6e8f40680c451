import type { Rest } from '../../../../core/step/sharing';
import { commentTest } from '../../tabular/comments';
import { countLineEnds } from '../../reading/line-ends';
import type { Dialect, Form } from '../basics/dialect';
import { Cells, type RecordReader } from './cells';
import { afterLineEnd, find, findLastLine, findLineEnd } from './search';

/** How much text is read before its rows must have moved on. */
const PIECE = 64 * 1024;

/** Turns text that is cut anywhere into whole lines, and has those cut into cells. Its time is linear. */
export class Tokenizer {
  private readonly cells: Cells;
  private readonly isComment: ((line: string) => boolean) | undefined;
  /** The start of a line whose end has not come. */
  private partial = '';
  private isAfterCr = false;
  /** Text that was put off, such as all that follows a quote which proved to be left open. */
  private due: string[] = [];
  private ending: 'halt' | 'end' | undefined;

  constructor(
    private readonly dialect: Dialect,
    private readonly form: Form,
    private readonly reader: RecordReader,
  ) {
    this.cells = new Cells(dialect, form, reader);
    this.isComment = dialect.comments ? commentTest(dialect.comments) : undefined;
  }

  get line(): number {
    const { firstLine, before, open } = this.cells;
    return firstLine + countLineEnds(before) + countLineEnds(open);
  }

  write(text: string): void {
    const { cells } = this;
    let start = this.isAfterCr && text[0] === '\n' ? 1 : 0;
    if (start > 0 && cells.open !== '') cells.open += '\n';
    const end = findLastLine(text, start);
    while (start < end && this.due.length === 0) {
      if (this.partial === '') {
        start = this.readLines(text, start, end);
      } else {
        const stop = afterLineEnd(text, findLineEnd(text, start));
        const line = this.partial + text.slice(start, stop);
        this.partial = '';
        this.readLines(line, 0, line.length);
        start = stop;
      }
    }
    this.isAfterCr = this.due.length === 0 && text.endsWith('\r');
    if (this.due.length > 0) return void this.due.push(text.slice(start));
    this.partial += text.slice(start);
    cells.measure(cells.open.length + this.partial.length);
  }

  more(): boolean {
    if (this.due.length > 0) {
      const [text, ...later] = this.due.splice(0).filter((text) => text !== '');
      if (text !== undefined) this.write(text.slice(0, PIECE));
      if (text?.length > PIECE) later.unshift(text.slice(PIECE));
      this.due.push(...later);
    } else if (this.ending === undefined) {
      return false;
    } else if (this.ending === 'end' && this.partial !== '') {
      this.write('\n');
    } else if (this.ending === 'end' && this.cells.open !== '') {
      this.isAfterCr = false;
      this.reopen('', true);
    } else {
      const isEnd = this.ending === 'end';
      this.ending = undefined;
      if (isEnd) this.reader.end();
      else this.reader.settle();
    }
    return true;
  }

  halt(): void {
    this.ending = 'halt';
  }

  end(): void {
    this.ending = 'end';
  }

  rest(): Rest | undefined {
    const { comments, escape } = this.dialect;
    const { quote, delimiter, notesEnd } = this.form;
    const { open, firstLine: line } = this.cells;
    const isBetween = this.partial === '' && open === '' && this.due.length === 0 && line >= notesEnd;
    // A comment that only a function or a pattern knows would hide its quotes from whoever cuts the input.
    if (!isBetween || !this.reader.isSettled || (comments && typeof comments !== 'string')) return undefined;
    if (quote === '') return { line };
    return { line, quote, delimiter, escape: escape || undefined, comment: comments || undefined };
  }

  seek(line: number): void {
    this.cells.firstLine = line;
    this.isAfterCr = false;
  }

  /** Reads whole lines, and tells how far it got. */
  private readLines(text: string, start: number, end: number): number {
    const { cells } = this;
    if (cells.open === '') return this.readRecords(text, start, end, false);
    const close = cells.quoting.findClose(text, start, end);
    const stop = close === end ? end : afterLineEnd(text, findLineEnd(text, close));
    if (close === end) cells.open += text.slice(start, end);
    else this.reopen(text.slice(start, stop), false);
    return stop;
  }

  /** Reads the open cell again from its start, now that it is known how it ends. */
  private reopen(rest: string, isLast: boolean): void {
    const text = this.cells.open + rest;
    this.cells.open = '';
    this.readRecords(text, 0, text.length, isLast);
  }

  private readRecords(text: string, from: number, end: number, isLast: boolean): number {
    const { cells, isComment } = this;
    // The next of each, searched for again only when passed.
    cells.nextDelimiter = -1;
    let lf = -1;
    let cr = -1;
    let quote = this.form.quote === '' ? text.length : -1;
    for (let position = from; position < end;) {
      if (position - from > PIECE) {
        this.due.push(text.slice(position, end));
        break;
      }
      if (lf < position) lf = find(text, '\n', position);
      if (cr < position) cr = find(text, '\r', position);
      let stop = Math.min(lf, cr);
      if (stop > position && (cells.before !== '' || !isComment?.(text.slice(position, stop)))) {
        if (quote < position) quote = find(text, this.form.quote, position);
        const isBare = quote >= stop && cells.isPlain && cells.before === '';
        stop = isBare ? cells.readBare(text, position, stop) : cells.read(text, position, stop, end, isLast);
        if (stop < 0) break;
      } else {
        cells.measure(stop - position);
        cells.firstLine++;
      }
      position = afterLineEnd(text, stop);
    }
    return end;
  }
}
