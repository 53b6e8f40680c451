import { unguardFormula } from '../../tabular/formulas';
import { isBlank } from '../../reading/fields';
import type { Dialect, Form } from '../basics/dialect';
import { isFence, isLeadIn, isRuler } from '../basics/marks';
import { countFilled, filledWidth, isValue, lookOf, type Held } from './look';
import { placeAmongNotes, RECORDS_BELOW_NOTES } from './notes';
import type { Place } from './place';
import { skipTitles, takenFor } from './titles';

/** The columns of a table. */
export interface Heading {
  /** A name for each cell of a row, where it has one. */
  names: (string | undefined)[];
  /** How many of them are columns. The others stand for delimiters at the end of the lines. */
  shown: number;
  /** The header's first record, if the file has one. */
  header?: Held;
  hasRowNames?: boolean;
  doubt?: string;
  /** The records below the header. */
  rows: Held[];
}

/** Tells whether a record has the names that the user asks for. */
export type HeaderTest = (cells: readonly string[]) => boolean;

/** So many rows are held to see what "every row" has. */
const SAMPLE = 20;

/** Makes the heading from the first records, or gives undefined while more could change it. */
export function findHeading(
  notes: readonly Held[],
  records: readonly Held[],
  isAll: boolean,
  dialect: Dialect,
  form: Form,
  isHeader?: HeaderTest,
): Heading | undefined {
  const place = findPlace(notes, records, isAll, dialect, form, isHeader);
  if (!place) return undefined;
  const { headerRows = 1, strict, skipLast } = dialect;
  const rest = place.at < 0 ? [...notes.slice(place.at), ...records] : records.slice(place.at);
  if (rest.length < headerRows && !isAll) return undefined;
  const [header] = rest;
  const rows = rest.slice(headerRows).filter((row) => row.firstLine >= form.notesEnd || !isRuler(row.raw));
  const names = namesOf(rest.slice(0, headerRows), dialect, form.quote);
  const heading = { names, shown: names.length, header, doubt: place.doubt, rows };
  if (strict) return heading;
  const sample = rows.slice(0, Math.max(rows.length - skipLast, 0));
  const isShortByOne =
    names.at(-1) !== undefined && sample.every(({ cells }) => cells.length === names.length + 1);
  const isOpen = isShortByOne || names.at(-1) === undefined || place.isTooNarrow;
  if (isOpen && !isAll && sample.length < SAMPLE) return undefined;
  const isFromR = isQuotedAsByR(header, sample, form);
  if (isShortByOne && (isFromR || hasRowNames(header, sample))) {
    const doubt = `line ${header.firstLine} has one name fewer than the rows have cells, so the first column was taken for row names. To name the columns yourself, set skip: ${header.firstLine} and a list of headers.`;
    const shown = names.unshift(undefined);
    // Commas are often left in a cell without quotes, and a single name may be a title.
    const isSure = isFromR || (form.delimiter !== ',' && shown > 2);
    return { ...heading, shown, hasRowNames: true, doubt: isSure ? undefined : doubt };
  }
  const filled = Math.max(...sample.map(({ cells }) => filledWidth(cells)));
  while (place.isTooNarrow && names.length < filled) names.push(undefined);
  const named = filledWidth(names.map((name) => name ?? ''));
  return { ...heading, shown: Math.min(Math.max(named, filled), names.length) };
}

function findPlace(
  notes: readonly Held[],
  records: readonly Held[],
  isAll: boolean,
  { strict, skip, headerRows = 1 }: Dialect,
  { delimiter }: Form,
  isHeader: HeaderTest | undefined,
): Place | undefined {
  if (strict || skip !== undefined) return { at: 0 };
  if (isHeader && headerRows === 1) {
    const at = [...notes.slice(-1), ...records].findIndex(({ cells }) => isHeader(cells));
    const place = at < 0 ? undefined : { at: at - Math.min(notes.length, 1) };
    if (place && !continuesTable(records, place.at)) return place;
    const look = place && lookOf(records, place.at);
    if (look === 'header') return place;
    if (!isAll && records.length < SAMPLE + (place?.at ?? 0)) return undefined;
    if (place && look === 'either' && !records[place.at].cells.some(isValue))
      return { ...place, doubt: takenFor(records[place.at], records[0]) };
  }
  if (records.length === 0) return { at: -1 };
  if (notes.length > 0) {
    if (!isAll && records.length < RECORDS_BELOW_NOTES) return undefined;
    const place = placeAmongNotes(notes, records.slice(0, RECORDS_BELOW_NOTES), delimiter);
    if (place.at < 0 || place.doubt) return place;
  }
  const first = records.findIndex(({ raw }) => !isLeadIn(raw));
  if (first > 0 && isFence(records[first].raw)) {
    if (first < records.length - 1) return { at: first + 1 };
    if (!isAll) return undefined;
  }
  if (headerRows > 1) return placeOfTallHeader(records, isAll, headerRows);
  return skipTitles(records, isAll);
}

/** Whether a record is like the one just above it, so that the names in it may be values. */
function continuesTable(records: readonly Held[], at: number): boolean {
  if (at <= 0 || records[at].isAfterGap) return false;
  return countFilled(records[at - 1].cells) >= Math.max(2, countFilled(records[at].cells));
}

/** The upper row of such a header may have one filled cell, as a title has. */
function placeOfTallHeader(records: readonly Held[], isAll: boolean, count: number): Place | undefined {
  if (!isAll && records.length < SAMPLE && filledWidth(records[0].cells) < 2) return undefined;
  const wide = records.findIndex(({ cells }) => filledWidth(cells) > 1);
  if (wide <= 0) return { at: 0 };
  const isPadded = records[wide - 1].cells.length > 1 && !records[wide].isAfterGap;
  const last = wide + count - 1;
  return { at: isPadded && last < records.length && lookOf(records, last) === 'data' ? wide - 1 : wide };
}

function namesOf(rows: readonly Held[], dialect: Dialect, quote: string): (string | undefined)[] {
  const text = (cell: string) => (dialect.unescapesFormulas ? unguardFormula(cell) : cell);
  if (dialect.strict && rows.length === 1)
    return literalNames(rows[0], quote).map((name) => name && text(name));
  return Array.from({ length: Math.max(...rows.map(({ cells }) => cells.length)) }, (_, index) => {
    const parts = rows.map(({ cells }) => text(cells[index]?.trim() ?? ''));
    return parts.filter((part) => part !== '').join(' ') || undefined;
  });
}

/** The names as typed. A pair of quotes is the empty name, as `$as_csv` writes it; nothing at all is no name. */
function literalNames({ cells, raw }: Held, quote: string): (string | undefined)[] {
  let position = 0;
  return cells.map((cell) => {
    const isQuoted = raw[position] === quote;
    position += cell.length + 1 + (isQuoted ? cell.split(quote).length + 1 : 0);
    return isQuoted ? cell : cell || undefined;
  });
}

/** R quotes each name, and each row's name. */
function isQuotedAsByR(header: Held, rows: readonly Held[], { quote, delimiter }: Form): boolean {
  const isQuoted = header.raw === header.cells.map((cell) => quote + cell + quote).join(delimiter);
  if (quote === '' || !isQuoted || !hasKeys(rows)) return false;
  const isLastFilled = rows.some(({ cells }) => filledWidth(cells) === cells.length);
  return isLastFilled && rows.every(({ raw }) => raw.startsWith(quote)) && lookOf(rows, 0) !== 'header';
}

/** Rows are also one cell too long if each ends in a delimiter, if each holds `Doe, Jane` or `[1,2]`, or below a title. */
function hasRowNames(header: Held, rows: readonly Held[]): boolean {
  const isSpaced = ({ cells }: Held) => cells.some((cell) => cell.startsWith(' '));
  const ended = rows.filter(({ cells }) => isBlank(cells[cells.length - 1])).length;
  if (rows.length < 2 || !hasKeys(rows) || 2 * ended > rows.length) return false;
  const isCut = (cell: string) => /[[({]/.test(cell) && !/[\])}]/.test(cell);
  if (rows.every(({ cells }) => cells.some(isCut))) return false;
  return isSpaced(header) === rows.every(isSpaced) && lookOf(rows, 0) !== 'header';
}

function hasKeys(rows: readonly Held[]): boolean {
  const keys = new Set(rows.map(({ cells }) => cells[0]));
  return keys.size > 0 && keys.size === rows.length && !keys.has('');
}
