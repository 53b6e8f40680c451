import { fault } from '../../../../core/errors';
import { show } from '../../../../core/show';
import { isBlank } from '../../reading/fields';
import { MOST_TITLES, PARSE_CSV } from '../basics/dialect';
import { isSentence } from '../basics/marks';
import {
  countFilled,
  filledWidth,
  hasUsualNames,
  isUsualName,
  lookOf,
  namesIn,
  shapeOf,
  type Held,
} from './look';
import type { Place } from './place';

const TOP = { at: 0 };
const MOST_SENTENCES = 200;

/**
 * Finds the header below titles, or gives undefined while more records could change that. Rows with one filled cell
 * are titles if a table with a header follows. Where the row that would be this header may be data, they are not.
 */
export function skipTitles(rows: readonly Held[], isAll: boolean): Place | undefined {
  const wide = rows.findIndex(({ cells }) => countFilled(cells) > 1);
  if (wide === 0) return TOP;
  const sentences = rows.slice(1, wide < 0 ? undefined : wide).filter(({ cells }) => isSentence(cells[0]));
  const most = MOST_TITLES + Math.min(sentences.length, MOST_SENTENCES);
  if (!isAll && (wide < 0 ? rows.length <= most : !isEvident(rows, wide))) return undefined;
  // A row such as `,price` is a title only above a better header.
  const indented = rows.findIndex(({ cells }) => filledWidth(cells) > 1);
  const at = indented < wide && isBetterHeader(rows, wide) ? wide : indented;
  return at > 0 && startsTable(rows, at) ? judge(rows, at) : TOP;
}

/** Whether the record may be sent to `judge` without waiting for more. */
function isEvident(rows: readonly Held[], at: number): boolean {
  if (rows.length - at > MOST_TITLES) return true;
  return rows.length - at > 1 && startsTable(rows, at) && lookOf(rows, at) === 'header';
}

function startsTable(rows: readonly Held[], at: number): boolean {
  const below = rows.slice(at);
  const wide = below.filter(({ cells }) => countFilled(cells) > 1).length;
  const narrow = below.filter(({ cells }) => cells.length === 1).length;
  return wide > narrow && (wide > 1 || at === 1 || rows[at].isAfterGap);
}

function isBetterHeader(rows: readonly Held[], at: number): boolean {
  const look = lookOf(rows, at);
  return (
    look === 'header' ||
    (look === 'either' && (isSetOff(rows, at) || isFullAndWide(rows[at]) || hasUsualNames(rows, at)))
  );
}

function judge(rows: readonly Held[], at: number): Place {
  const titles = rows.slice(0, at);
  const last = titles[at - 1];
  const look = lookOf(rows, at);
  const skipped = { at };
  const unsure = { at, doubt: takenFor(rows[at], last) };
  if (look === 'either' && !isName(last) && hasUsualNames(rows, at)) return skipped;
  if (isSetOff(rows, at)) return look === 'data' ? unsure : skipped;
  const isWordy = titles.some(({ cells }) => cells.some(isTitleText));
  const neighbours = [at > 1 ? last : undefined, rows[at + 1]];
  const isData = look === 'data' || neighbours.some((row) => row && isAlike(row.cells[0], rows[at].cells[0]));
  const isBelowName = isName(titles[0]) || isUsualName(titles[0].cells[0]);
  const hasName = rows[at].cells.some(isUsualName);
  // A word above numbers, as in `Ann,absent`, makes no header of a row that may go on a column from above.
  const mayGoOn = isData || isBelowName || at > 2;
  const isOpen = mayGoOn && !isWordy && last.cells.length > 1 && !hasName;
  if (look === 'header' && (!isOpen || namesIn(rows, at) > 1)) return skipped;
  if (last.cells.length === 1) {
    // `name` above `Doe, Jane` may be all the header there is.
    const isProse = rows[at].cells.length === 2 && rows[at].cells[1].startsWith(' ');
    const isColumn =
      isBelowName && !isWordy && !hasName && (isProse || (at > 1 && rows[at].cells.length === 2));
    if (isData || isColumn) return withoutHeader(rows, at, isWordy);
    const mayBeName = isName(last) || isProse;
    return isWordy || (at === 1 && !mayBeName) ? skipped : unsure;
  }
  // A spreadsheet pads its titles, but `name,` is also a header that names one column of two.
  const first = titles.findIndex(({ cells }) => cells.length > 1);
  const kept = { at: first, doubt: takenFor(rows[first], undefined, rows[at]) };
  if (look === 'header') return kept;
  if (isData) return isWordy ? kept : { at: first };
  if (isWordy) return skipped;
  return isFullAndWide(rows[at]) && at === 1 && !isName(last) ? unsure : kept;
}

/** Lines of one cell above rows of data. The last can be their header, if it is made wide enough. */
function withoutHeader(rows: readonly Held[], at: number, isWordy: boolean): Place {
  const { cells, firstLine: line, raw } = rows[at];
  const isQuoted = rows[0].raw.startsWith('"') && raw.startsWith('"');
  // Two cells below one may be a single column, a table without a header, or a column with its row names.
  const isTable = cells.length > 2 || isQuoted || raw.includes('\t');
  if (at === 1 ? isTable : isWordy) {
    const doubt = `line ${rows[at - 1].firstLine} was taken for the header, since line ${line} looks like data. If it is a title, set skip: ${line - 1}, and headers: false or a list of names if no header follows.`;
    return { at: at - 1, doubt, isTooNarrow: true };
  }
  const cause = `line ${line}, ${show(raw)}, looks like data, but has more cells than any line above it.`;
  const fix = `If those are titles, set skip: ${line - 1}, and headers: false or a list of names. If the table has one column, set a delimiter that it lacks.`;
  throw fault('ERR_BAD_ROW', PARSE_CSV, `${cause} ${fix}`, { line, raw });
}

/** Words the doubt about a header, for which a record above or below could stand. */
export function takenFor(header: Held, above: Held | undefined, below?: Held): string {
  const line = header.firstLine;
  const other = (above ?? below ?? header).firstLine;
  const taken = `line ${line}, ${show(header.raw)}, was taken for the header${above ? ', and what stands above it was skipped' : ''}.`;
  return `${taken} Set skip: ${line - 1} if that is right, or skip: ${other - 1} if line ${other} is the header.`;
}

/** Whether an empty line parts the table from what is above, in a file that has none between its rows. */
function isSetOff(rows: readonly Held[], at: number): boolean {
  return rows[at].isAfterGap && !rows[at + 1]?.isAfterGap;
}

function isFullAndWide({ cells }: Held): boolean {
  return (
    filledWidth(cells) > 2 && new Set(cells.filter((cell) => !isBlank(cell))).size === filledWidth(cells)
  );
}

function isName({ cells }: Held): boolean {
  return /^[a-z_]+$/.test(cells[0]);
}

/** Whether a text is more than a column would be called. */
function isTitleText(text: string): boolean {
  return /^\s*(\S+ +){2}\S|[:,] | \d{4}|^#./.test(text);
}

/** Whether two cells seem to be of one column: `A1` and `A2`, or two paths. */
function isAlike(one: string, other: string): boolean {
  const [start] = /^([/\\.@]|\w+:\/\/)/.exec(one) ?? [];
  return start ? other.startsWith(start) : /\D\d/.test(one) && shapeOf(one) === shapeOf(other);
}
