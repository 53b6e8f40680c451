import type { SteamductError } from '../../../core/errors';
import { show } from '../../../core/show';
import { isBlank } from '../reading/fields';
import { countLineEnds } from '../reading/line-ends';
import type { Origin, Outbox } from '../reading/outbox';
import { Body } from './body';
import { hasColumns } from './columns/picker';
import type { Column } from './columns/types';
import type { Dialect, Form } from './basics/dialect';
import { findHeading, type Heading } from './header/heading';
import type { Held } from './header/look';
import { isFence, isLeadIn } from './basics/marks';
import type { RecordReader } from './records/cells';

/** Is told what was found, before the first row. */
export type Announce = (form: Form, skipped: number, names: string[]) => void;

/** So many empty cells may wait until the header is known. */
const MOST_EMPTIES = 1000;

/** Takes a file's records: drops what is empty, holds the first back until the header is known, and the last for good. */
export class Table implements RecordReader {
  unwanted: readonly boolean[] | undefined;
  private body: Body | undefined;
  private readonly notes: Held[] = [];
  private readonly held: Held[] = [];
  /** Lines that are rows if the table proves to have one column. */
  private readonly quotedEmpties: Held[] = [];
  /** The line after the last record that was held. */
  private nextLine: number;
  private isFirst = true;
  private isFenced = false;
  private isBelowFence = false;
  /** The last rows and bad rows, in a ring, for `skip_last`. */
  private readonly tail: (() => void)[] = [];
  private turn = 0;

  constructor(
    private readonly dialect: Dialect,
    private readonly form: Form,
    private readonly columns: readonly Column[] | undefined,
    private readonly outbox: Outbox<unknown>,
    private readonly announce: Announce,
  ) {
    this.nextLine = form.firstLine;
    if (dialect.headers !== true) this.begin(this.givenHeading());
  }

  get isSettled(): boolean {
    return this.body?.isSettled === true && this.dialect.skipLast === 0;
  }

  take(cells: string[], origin: Origin): void {
    if (isBlank(cells[0]) && !this.dialect.strict && this.isEmpty(cells, origin))
      return this.takeEmpty(cells, origin);
    if (cells.length === 1 && this.isFenceLine(origin)) return;
    if (this.isBelowFence) this.doubtTail(origin);
    this.isFirst = false;
    if (this.body) return this.pass(this.body, cells, origin);
    const { firstLine, raw } = origin;
    const isNote = firstLine < this.form.notesEnd;
    (isNote ? this.notes : this.held).push({ cells, firstLine, raw, isAfterGap: firstLine > this.nextLine });
    this.nextLine = firstLine + 1 + countLineEnds(raw);
    if (!isNote) this.findHeader(false);
  }

  reject(error: SteamductError): void {
    if (this.held.length > 0) this.settle();
    // To go on would make a row of data the header.
    if (!this.body) throw error;
    if (this.dialect.skipLast > 0) this.delay(() => this.outbox.reject(error));
    else this.outbox.reject(error);
  }

  doubtQuotes({ firstLine: line, raw }: Origin): void {
    const { dialect, form } = this;
    if (dialect.strict || dialect.quote !== undefined || form.quote !== '"' || line < form.notesEnd) return;
    const cause = `line ${line}, ${show(raw)}, has a cell that ends in a quote but starts with none, so it may have lost a delimiter or a quote.`;
    this.outbox.warn('quote', `${cause} Set quote: true if such quotes are text.`, line);
  }

  settle(): void {
    if (!this.body && this.held.length + this.notes.length > 0) this.findHeader(true);
  }

  end(): void {
    this.settle();
    (this.body ?? this.begin(this.givenHeading())).end();
  }

  /** A lone pair of quotes is how an empty cell is written in a table of one column. */
  private takeEmpty(cells: string[], { firstLine, raw }: Origin): void {
    const { body, held, quotedEmpties } = this;
    if (raw !== this.form.quote.repeat(2)) return;
    const row = { cells, firstLine, raw, isAfterGap: false };
    if (body?.isOneColumn) this.pass(body, cells, row);
    else if (!body && held.length > 0 && quotedEmpties.push(row) > MOST_EMPTIES) this.settle();
  }

  private isEmpty(cells: string[], origin: Origin): boolean {
    if (!cells.every(isBlank)) return false;
    // Cells that nobody wants were left empty, so the text must tell.
    const { delimiter, quote } = this.form;
    const isQuotes = (part: string) =>
      isBlank(part) || (quote !== '' && part.trim().startsWith(quote) && isBlank(part.replaceAll(quote, '')));
    return !this.unwanted || origin.raw.split(delimiter).every(isQuotes);
  }

  /** A fence counts if it opens the table, and from then on. Below other lines, it is held to mark the header. */
  private isFenceLine(origin: Origin): boolean {
    if ((this.body && !this.isFirst && !this.isFenced) || this.dialect.strict || !isFence(origin.raw))
      return false;
    const isDropped = this.isFirst || this.isFenced;
    this.isBelowFence = this.isFenced;
    this.isFenced = isDropped || this.held.every(({ raw }) => isLeadIn(raw));
    return isDropped;
  }

  private doubtTail({ firstLine: line, raw }: Origin): void {
    if (this.dialect.skipLast > 0) return;
    const cause = `line ${line}, ${show(raw)}, was taken for a row, but stands below the closing fence.`;
    this.outbox.warn('fence', `${cause} Set skip_last to drop such lines.`, line);
  }

  private givenHeading(): Heading {
    const { headers } = this.dialect;
    const names = typeof headers === 'boolean' ? [] : headers.map((name) => name || undefined);
    return { names, shown: names.length, rows: [] };
  }

  private findHeader(isAll: boolean): void {
    const { columns, dialect } = this;
    if (!isAll && this.held.length < dialect.skipLast + (dialect.headerRows ?? 1)) return;
    const isHeader = columns && ((cells: readonly string[]) => hasColumns(columns, cells));
    const heading = findHeading(this.notes, this.held, isAll, dialect, this.form, isHeader);
    if (!heading) return;
    this.notes.length = this.held.length = 0;
    const body = this.begin(heading);
    const top = heading.header?.firstLine ?? 0;
    const empties = this.quotedEmpties
      .splice(0)
      .filter(({ firstLine }) => body.isOneColumn && firstLine > top);
    const rows = [...heading.rows, ...empties].sort((one, other) => one.firstLine - other.firstLine);
    for (const row of rows) this.pass(body, row.cells, row);
  }

  private begin(heading: Heading): Body {
    const { form, outbox } = this;
    const line = heading.header?.firstLine ?? form.firstLine;
    const body = (this.body = new Body(heading, this.dialect, form, this.columns, outbox));
    this.announce(form, line - 1, body.names);
    if (heading.doubt) outbox.warn('header', heading.doubt, line);
    return body;
  }

  private pass(body: Body, cells: string[], origin: Origin): void {
    if (this.dialect.skipLast > 0) {
      const kept = { firstLine: origin.firstLine, raw: origin.raw };
      return this.delay(() => body.take(cells, kept));
    }
    body.take(cells, origin);
    if (this.columns && !this.unwanted && body.isSettled) this.unwanted = body.unwanted;
  }

  private delay(deliver: () => void): void {
    const due = this.tail[this.turn];
    this.tail[this.turn] = deliver;
    this.turn = (this.turn + 1) % this.dialect.skipLast;
    due?.();
  }
}
