import { show } from '../../../core/show';
import type { Origin } from '../reading/outbox';
import type { Dialect } from './basics/dialect';
import { compare, countFilled, filledWidth, isValue, type Held } from './header/look';

/** Tells the user of a doubt. */
export type Warn = (kind: string, message: string, line: number) => void;

const ROWS = 4;
/** What else stands between cells. Those up to the space also occur within values. */
const SEPARATORS = ['\t', ';', '|', ',', '\x1f', '\x01', '^', '~', '¦', '§', '，', '；', ' ', ':', '=', '#'];

/** Looks at a table's first rows as they pass, for signs that it was not read as it was meant. */
export class Doubts {
  private readonly rows: string[][] = [];
  private readonly origins: Origin[] = [];

  constructor(
    private readonly dialect: Dialect,
    private readonly header: Held | undefined,
    private readonly warn: Warn,
  ) {}

  /** Tells whether it wants to see more. */
  see(cells: readonly string[], { firstLine, raw }: Origin): boolean {
    this.origins.push({ firstLine, raw });
    const isEnough = this.rows.push([...cells]) === ROWS;
    if (isEnough) this.conclude();
    else this.doubtHeader();
    return !isEnough;
  }

  conclude(): void {
    this.doubtHeader();
    this.doubtFirstRow();
    this.doubtDelimiter();
    this.doubtQuote();
  }

  private doubtHeader(): void {
    const { header, rows, dialect } = this;
    if (!header || dialect.isHeaderSure) return;
    const filled = countFilled(header.cells);
    // Without rows it is held against itself, since it is all that would be lost.
    const { names, values } = compare(header.cells, rows.length > 0 ? rows : [header.cells]);
    const isData = rows.length > 1 ? values > 0.6 * filled : values === filled;
    if (!isData || names > 0 || header.cells.length > 2 * filled) return;
    const fix = 'Set headers: false or a list of names, or headers: true if it is the header.';
    this.warn(
      'header',
      `line ${header.firstLine}, ${show(header.raw)}, was taken for the header, but looks like data. ${fix}`,
      header.firstLine,
    );
  }

  private doubtFirstRow(): void {
    const [first, ...below] = this.rows;
    const { header, dialect } = this;
    if (!header || dialect.headerRows !== undefined || below.length === 0) return;
    const { names, values, unnamed } = compare(first, below);
    const { firstLine: line, raw } = this.origins[0];
    const isRuler = /^[\s:|,;+]*-{3}[-\s:|,;+]*$/.test(raw);
    // A word above some of the columns of values is more likely a bad value, or a remark.
    const namesAll = names > 0 && values + unnamed === 0 && first.length > 1 && !raw.startsWith('#');
    const isHeader = namesAll && (below.length > 1 || 2 * names >= countFilled(first));
    if (!isRuler && !isHeader && !(raw === header.raw && mayBeRepeated(header))) return;
    const fix =
      'Set header_rows: 2 to join the names, skip if the first is a title, or header_rows: 1 if it is a row.';
    this.warn(
      'second_header',
      `line ${line}, ${show(raw)}, was taken for a row, but looks like a second header. ${fix}`,
      line,
    );
  }

  private doubtDelimiter(): void {
    const { header, origins, rows } = this;
    if (this.dialect.delimiter !== undefined || rows.length === 0) return;
    // A spreadsheet that has read a file as one column may save it with its own delimiters behind each line.
    if ((header && filledWidth(header.cells) > 1) || rows.some((cells) => filledWidth(cells) > 1)) return;
    if (origins.some(({ raw }) => raw.startsWith('"'))) return;
    const textOf = ([cell]: readonly string[]) => cell.trim().replace(/"[^"]*"/g, '""');
    const [name, texts] = [header && textOf(header.cells), rows.map(textOf).filter(isNoRule)];
    const mark = SEPARATORS.find((mark) => texts.length > 0 && splitsEvenly(mark, name, texts));
    if (mark === undefined) return;
    const { firstLine: line } = origins[0];
    const fix = `Set delimiter: ${show(mark)}, or a delimiter that they lack if it is one column.`;
    this.warn(
      'delimiter',
      `line ${line} and those below were read as one column, but ${show(mark)} would split them evenly. ${fix}`,
      line,
    );
  }

  private doubtQuote(): void {
    const isQuoted = (cells: string[]) => /(^|\n) *'[^']*' *(\n|$)/.test(cells.join('\n').slice(0, 4096));
    // Many writers quote only the cells that need it.
    const quoted = this.origins.filter((_, at) => isQuoted(this.rows[at]));
    if (this.dialect.quote !== undefined || quoted.length === 0 || 2 * quoted.length < this.rows.length)
      return;
    if (this.origins.some(({ raw }) => /(^|[,;\t|])"|\['/.test(raw))) return;
    const { firstLine: line } = quoted[0];
    const fix = 'Set quote: "\'" to remove them, or quote: true to keep them.';
    this.warn(
      'quote',
      `line ${line} and those below have cells in single quotes, which were kept. ${fix}`,
      line,
    );
  }
}

/** Whether a row that equals this header is a second one. Rows of values are often equal. */
export function mayBeRepeated({ cells }: Held): boolean {
  return cells.length > 1 && 2 * cells.filter(isValue).length < cells.length;
}

/** A database's shell draws such lines. */
function isNoRule(text: string): boolean {
  return !/^\+[-+]+\+$/.test(text);
}

function splitsEvenly(mark: string, header: string | undefined, rows: readonly string[]): boolean {
  const split = (text: string) => text.split(mark === ' ' ? / +/ : mark, 1000);
  const { length } = split(rows[0]);
  if (length < 2 || rows.some((row) => split(row).length !== length)) return false;
  const fitsHeader = header === undefined ? rows.length > 1 : split(header).length === length;
  // Below one word, which is no title, these are decimal commas.
  if (mark === ',' && /^[^\s,]+$/.test(header ?? '') && rows.every(isValue)) return false;
  if (SEPARATORS.indexOf(mark) < SEPARATORS.indexOf(' ')) return fitsHeader || rows.length > 2;
  if (mark !== ' ') return fitsHeader && !rows.some((row) => isValue(row) || row.startsWith(mark));
  // Two words are as likely a person's name, and a date with its time is one value.
  const isTable = rows.every((row) => split(row).some(isValue) && !/^[\d/.-]+ \d\d?:\d\d\S*$/.test(row));
  return fitsHeader && (isTable || (length > 2 && header !== undefined));
}
