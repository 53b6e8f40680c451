import { fault, type SteamductError } from '../../../core/errors';
import { show } from '../../../core/show';
import { fieldNames, isBlank, type Fields } from '../reading/fields';
import { fieldsMaker } from '../reading/fields-maker';
import type { Outbox } from '../reading/outbox';
import { PARSE_CSV, type Dialect } from './dialect';
import { countTitles } from './titles';
import type { Origin, RecordReader } from './tokenizer';

/** Makes rows of records: finds the header, drops what is empty, and holds each row to the table's width. */
export class Table implements RecordReader {
  private awaitsHeader: boolean;
  /** The first records, while it is open which of them is the header. */
  private held: (Origin & { cells: string[] })[] = [];
  private width: number | undefined;
  private toFields: ((cells: string[]) => Fields) | undefined;

  constructor(
    private readonly dialect: Dialect,
    private readonly outbox: Outbox<Fields | string[]>,
  ) {
    const { headers } = dialect;
    this.awaitsHeader = headers === true;
    if (typeof headers !== 'boolean') this.name(headers.map((name) => name || undefined));
  }

  take(cells: string[], origin: Origin): void {
    const { strict } = this.dialect;
    if (!strict && isBlank(cells[0]) && cells.every(isBlank)) return;
    if (this.awaitsHeader) {
      this.held.push({ cells, firstLine: origin.firstLine, raw: origin.raw });
      return this.findHeader(false);
    }
    if (strict) this.width ??= cells.length;
    const { width, toFields } = this;
    if (cells.length !== width && width !== undefined && !this.fit(cells, width, origin)) return;
    this.outbox.send(toFields ? toFields(cells) : cells);
  }

  reject(error: SteamductError): void {
    this.settle();
    // To go on would make a row of data the header.
    if (this.awaitsHeader) throw error;
    this.outbox.reject(error);
  }

  settle(): void {
    if (this.held.length > 0) this.findHeader(true);
  }

  private findHeader(isAll: boolean): void {
    const { strict, skip, quote } = this.dialect;
    const leading = this.held.map(({ cells }) => cells);
    const titles = strict || skip !== undefined ? 0 : countTitles(leading, isAll);
    if (titles === undefined) return;
    const [{ cells, raw }, ...rows] = this.held.splice(0).slice(titles);
    this.name(strict ? literalNames(cells, raw, quote) : cells.map((cell) => cell.trim() || undefined));
    this.awaitsHeader = false;
    for (const row of rows) this.take(row.cells, row);
  }

  private name(names: (string | undefined)[]): void {
    this.width = names.length;
    this.toFields = fieldsMaker(fieldNames(names));
  }

  /** Pads a short row. Tells whether the row is good. */
  private fit(cells: string[], width: number, { firstLine: line, raw }: Origin): boolean {
    const surplus = cells.find((cell, index) => index >= width && !isBlank(cell));
    if (surplus === undefined && !this.dialect.strict) {
      while (cells.length < width) cells.push('');
      return true;
    }
    const cause = `line ${line} has ${cells.length} ${cells.length === 1 ? 'cell' : 'cells'}, but the table has ${width}`;
    const fix =
      surplus === undefined
        ? '. Without strict: true it would be fitted'
        : `, so ${show(surplus)} has no column. Quote a cell that holds the delimiter, or set delimiter, or skip: n for lines above the header`;
    const message = `${cause}${fix}. on_error takes bad rows and lets the run go on.`;
    this.outbox.reject(fault('ERR_BAD_ROW', PARSE_CSV, message, { line, raw }));
    return false;
  }
}

/** The names as typed. A pair of quotes is the empty name, as `$as_csv` writes it; nothing at all is no name. */
function literalNames(cells: string[], raw: string, quote: string): (string | undefined)[] {
  let position = 0;
  return cells.map((cell) => {
    const isQuoted = raw[position] === quote;
    position += cell.length + 1 + (isQuoted ? cell.split(quote).length + 1 : 0);
    return isQuoted ? cell : cell || undefined;
  });
}
