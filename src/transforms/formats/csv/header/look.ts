import { isBlank } from '../../reading/fields';
import type { Origin } from '../../reading/outbox';

/** A record that waits until it is known where the header is. */
export interface Held extends Origin {
  cells: string[];
  /** Whether an empty line or row stands above it. */
  isAfterGap: boolean;
}

/** The columns in which a row stands out from those below as a name does, and those in which it is like them. */
export interface Evidence {
  names: number;
  data: number;
  /** The columns of `data` that hold values. */
  values: number;
  /** The columns after the first that hold values, and for which it has no name. */
  unnamed: number;
}

const NUMBER = /^[-+−(]?[$€£¥]? ?[-−]?[.,]?\d([\d.,']|[ \u00a0](?=\d{3}))*(e[-+]?\d+)? ?[%$€£)]?$/i;
const MOMENT = /^(\d{1,4}[-/.]\d\d?[-/.]\d{1,4}|\d\d?[- ][a-z]{3}[- ]\d{2,4}|\d\d?:\d\d)(?![a-su-y])/i;
const OTHER = /^(true|false|https?:\/\/\S+|[^\s@]+@[^\s@]+)$/i;
const MISSING =
  /^(#?n[/.]?[ad]\.?|nan|\\n|null|none|nil|unknown|undefined|missing|tb[ad]|-?inf|#[a-z/0]+[!?]|[-–—?.*x]+)$/i;
/** A year, month or day names a column as well as it fills one. */
const PERIOD = /^(1[89]|2[01])\d\d([-/]\d\d?){0,2}$|^\d\d?[/.]\d\d?[/.]\d{2,4}$/;

/** How names of columns often end. */
const NAME_ENDING =
  /(?:^|[ _.-])(id|name|title|description|type|code|key|value|label|text|date|time|status|category|comments?|notes?|url|e-?mail|address|city|state|country|role|author|colou?r)$/i;

/** Whether a cell is a number, a date, a time, a truth value or an address. */
export function isValue(cell: string): boolean {
  const text = cell.trim();
  return text.length < 256 && (NUMBER.test(text) || MOMENT.test(text) || OTHER.test(text));
}

/** The number of cells with content. */
export function countFilled(cells: readonly string[]): number {
  return cells.reduce((count, cell) => (isBlank(cell) ? count : count + 1), 0);
}

/** The number of cells up to the last with content. */
export function filledWidth(cells: readonly string[]): number {
  let width = cells.length;
  while (width > 0 && isBlank(cells[width - 1])) width--;
  return width;
}

/** Holds a row against those below it, column by column. */
export function compare(row: readonly string[], below: readonly (readonly string[])[]): Evidence {
  const evidence = { names: 0, data: 0, values: 0, unnamed: 0 };
  const cells = row.slice(0, 256).map((cell) => cell.trim());
  const periods = cells.filter((cell) => PERIOD.test(cell)).length;
  const isNumbering = isSeries(cells) && !below.some(isSeries);
  cells.forEach((cell, index) => {
    const column = below.map((cells) => cells[index]?.trim() ?? '').filter(isGiven);
    const isValued = 2 * column.filter(isValue).length > column.length;
    if (isValued && index > 0 && !isGiven(cell)) evidence.unnamed++;
    if (!isGiven(cell) || column.length === 0) return;
    if (
      PERIOD.test(cell) &&
      !column.some((other) => PERIOD.test(other) && shapeOf(other) === shapeOf(cell))
    ) {
      if (periods > 1) evidence.names++;
    } else if (isValue(cell)) {
      if (isValued && !isNumbering) evidence.values++;
    } else if (isValued) {
      if (!/^[<>~]? ?\d/.test(cell)) evidence.names++;
    } else if (column.some((other) => shapeOf(other) === shapeOf(cell))) evidence.data++;
  });
  return { ...evidence, data: evidence.data + evidence.values };
}

/** What the record at this place seems to be, going by those below. */
export function lookOf(records: readonly Held[], at: number): 'header' | 'data' | 'either' {
  const { names, data } = evidenceOf(records, at);
  return data > names ? 'data' : names > 0 ? 'header' : 'either';
}

/** The number of columns in which it stands out as a name does. */
export function namesIn(records: readonly Held[], at: number): number {
  return evidenceOf(records, at).names;
}

function evidenceOf(records: readonly Held[], at: number): Evidence {
  const { cells, raw } = records[at];
  const below = records.slice(at + 1, at + 11).filter((record) => record.raw !== raw);
  return compare(
    cells,
    below.map(({ cells }) => cells),
  );
}

/** Whether a cell is one of the usual words of a header. */
export function isUsualName(cell: string): boolean {
  return NAME_ENDING.test(cell.trim().slice(-40));
}

/** Whether several cells of a record are the usual words of a header, and none of the next. That tells among columns of words. */
export function hasUsualNames(records: readonly Held[], at: number): boolean {
  const count = ({ cells }: Held) => cells.filter(isUsualName).length;
  return count(records[at]) > 1 && records.slice(at + 1, at + 3).every((record) => count(record) === 0);
}

/** A text without what its digits are, so that `A1` is like `A25`. */
export function shapeOf(text: string): string {
  return text.replace(/\d+/g, '0');
}

function isGiven(cell: string): boolean {
  return cell !== '' && !MISSING.test(cell);
}

/** Whether a row counts its columns, as `week,1,2,3` does, and as pandas does from 0. */
function isSeries(cells: readonly string[]): boolean {
  if (cells.every((cell, index) => cell === String(index))) return true;
  if (cells.every((cell, index) => cell === (index > 0 ? String(index - 1) : ''))) return true;
  const numbers = cells.slice(1).map(Number);
  return numbers.length > 2 && numbers.every((number, index) => number === numbers[0] + index);
}
