import { show } from '../../../core/show';
import { unguardFormula } from '../tabular/formulas';
import { fieldNames } from '../reading/fields';
import { fieldsMaker } from '../reading/fields-maker';
import type { Origin, Outbox } from '../reading/outbox';
import { Picker } from './columns/picker';
import type { Column } from './columns/types';
import type { Dialect, Form } from './basics/dialect';
import { Doubts, mayBeRepeated } from './doubts';
import { badWidth, countOf, likelyFix } from './basics/faults';
import type { Heading } from './header/heading';
import { filledWidth, type Held } from './header/look';

/** Makes rows of the records below the header, and holds each to the table's width. */
export class Body {
  /** The names of the columns. Lists have none. */
  readonly names: string[];
  private doubts: Doubts | undefined;
  private readonly picker: Picker | undefined;
  private readonly header: Held | undefined;
  private readonly allNames: string[];
  private readonly isLists: boolean;
  private readonly mayPad: boolean;
  private readonly toFields: (cells: string[]) => unknown;
  private widened: [width: number, toFields: (cells: string[]) => unknown] | undefined;
  /** The most cells that a row may fill, and the least that it must have. */
  private width: number;
  private shown: number;
  /** The number of cells in the first row that was not short. A row that has as many needs no look. */
  private usual = -1;
  /** The header's last name, by which a second copy of it is noticed. */
  private readonly lastName: string | undefined;
  private readonly lastAt: number;
  private readonly told = { short_rows: false, uneven_rows: false };

  constructor(
    heading: Heading,
    private readonly dialect: Dialect,
    private readonly form: Form,
    columns: readonly Column[] | undefined,
    private readonly outbox: Outbox<unknown>,
  ) {
    const { header } = heading;
    this.header = header;
    this.isLists = dialect.headers === false;
    this.mayPad = dialect.shortRows ? dialect.shortRows === 'pad' : !dialect.strict && !heading.hasRowNames;
    this.width = heading.names.length;
    this.shown = heading.shown;
    this.allNames = fieldNames(heading.names);
    this.names = this.allNames.slice(0, this.shown);
    this.picker =
      columns && this.width > 0 ? new Picker(columns, this.names, header, form, outbox) : undefined;
    this.toFields = this.isLists || this.picker ? (cells) => cells : fieldsMaker(this.names);
    this.lastAt = Math.max(filledWidth(header?.cells ?? []) - 1, 0);
    const isWatched = header && this.lastAt > 0 && !dialect.strict && mayBeRepeated(header);
    this.lastName = isWatched ? header.cells[this.lastAt] : undefined;
    if (!dialect.strict) this.doubts = new Doubts(dialect, header, (...doubt) => outbox.warn(...doubt));
  }

  /** Whether it treats each further record by itself. */
  get isSettled(): boolean {
    return !this.doubts && this.usual >= 0;
  }

  get isOneColumn(): boolean {
    return this.shown === 1;
  }

  /** The columns that nobody reads, once the first rows have been looked at. */
  get unwanted(): boolean[] | undefined {
    const { picker } = this;
    if (!picker) return undefined;
    return this.allNames.map((_, at) => at < this.shown && at !== this.lastAt && !picker.places.includes(at));
  }

  take(cells: string[], origin: Origin): void {
    // A repeated header in the first row is for `doubts` to judge.
    const isFirst = this.usual < 0;
    if (this.doubts?.see(cells, origin) === false) this.doubts = undefined;
    if ((cells.length !== this.usual || cells.length !== this.shown) && !this.fit(cells, origin)) return;
    if (cells[this.lastAt] === this.lastName && !isFirst) this.doubtRepeat(origin);
    if (this.dialect.unescapesFormulas) cells = cells.map(unguardFormula);
    if (this.picker) return this.picker.send(cells, origin);
    const isWider = cells.length > this.shown && !this.isLists && filledWidth(cells) > this.shown;
    this.outbox.send(isWider ? this.widen(cells) : this.toFields(cells), origin);
  }

  end(): void {
    this.doubts?.conclude();
  }

  /** Pads a short row. Tells whether the row is good. */
  private fit(cells: string[], origin: Origin): boolean {
    const { strict, shortRows } = this.dialect;
    const { length } = cells;
    if (this.isLists && this.usual < 0) this.usual = this.width = this.shown = length;
    const isShort = length < this.shown;
    if (this.isLists && !strict && (!isShort || !shortRows)) return true;
    if (isShort ? !this.mayPad : length > this.width && (strict || filledWidth(cells) > this.width)) {
      this.outbox.reject(badWidth(cells, isShort ? this.shown : this.width, origin, this.dialect, this.form));
      return false;
    }
    // One cell more than there are names may also be a header that has lost a delimiter.
    const isOneOver = this.usual < 0 && length === this.width + 1 && this.header !== undefined;
    if (this.usual < 0) this.usual = isShort ? this.width : length;
    if (shortRows !== 'pad' && (isShort || isOneOver || length !== this.usual))
      this.doubtWidth(cells, origin);
    while (cells.length < this.shown) cells.push('');
    return true;
  }

  private doubtWidth(cells: string[], { firstLine: line, raw }: Origin): void {
    const kind = cells.length < this.shown ? 'short_rows' : 'uneven_rows';
    if (this.told[kind]) return;
    this.told[kind] = true;
    const message =
      kind === 'short_rows'
        ? `but the table has ${this.shown}, so it was padded. ${likelyFix(raw, this.dialect, this.form)}Set short_rows: 'pad' or 'error', or skip_last for footnotes.`
        : `unlike the ${cells.length === this.usual ? `${this.width} of the header` : `${this.usual} of the first row`}. The difference is empty, but its cells may have shifted. Set short_rows: 'pad' to fit such rows, or strict: true to refuse them.`;
    this.outbox.warn(kind, `line ${line} has ${countOf(cells)}, ${message}`, line);
  }

  private doubtRepeat({ firstLine: line, raw }: Origin): void {
    if (this.dialect.headerRows !== undefined || raw.trim() !== this.header?.raw.trim()) return;
    const fix = 'Set header_rows: 1 to keep it without a word, or drop it with comments or $filter.';
    const message = `line ${line}, ${show(raw)}, was taken for a row, but repeats the header. ${fix}`;
    this.outbox.warn('second_header', message, line);
  }

  /** A row with content below a name that the header lacks, and that the first rows gave no reason to keep. */
  private widen(cells: string[]): unknown {
    const width = filledWidth(cells);
    if (this.widened?.[0] !== width) this.widened = [width, fieldsMaker(this.allNames.slice(0, width))];
    return this.widened[1](cells);
  }
}
