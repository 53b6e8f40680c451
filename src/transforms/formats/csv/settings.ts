import { badArgument, checkChoice, checkCount, checkFunction } from '../../../core/check';
import { checkComments } from '../tabular/comments';
import { checkParserSettings, type ParserSettings, type RecoverySettings } from '../reading/parser';
import type { Columns } from './columns/types';
import { checkHeaders, checkMark, PARSE_CSV, type Dialect } from './basics/dialect';

/** How a table is being read, as `on_table` is told. */
export interface TableInfo {
  delimiter: string;
  quote: string | false;
  encoding: string;
  /** The number of lines above the table: what `skip` would be set to. */
  skipped: number;
  /** The file's columns, in its order. Empty if rows are lists. */
  names: string[];
}

/** The settings of `$parse_csv`. */
export interface ParseCsvSettings extends ParserSettings, RecoverySettings {
  /** `true` (default): the first row names the fields. `false`: rows are lists. A list: those names. */
  headers?: boolean | readonly string[];
  /** How many rows the header has. A column's names are joined by a space. */
  header_rows?: number;
  /** One character. By default it is found among comma, semicolon, tab and bar, or from a line `sep=;`. */
  delimiter?: string;
  /** The quote character, or `false` to turn quoting off. By default `"`, or `'` if the first line is so quoted. */
  quote?: string | boolean;
  /** A character, such as a backslash, that makes text of a quote, a delimiter or itself. */
  escape?: string;
  /** How many lines stand above the table. Without it, titles and comments are found. */
  skip?: number;
  /** How many rows at the end are totals or footnotes. Empty ones do not count. */
  skip_last?: number;
  /** What starts a line that is dropped wherever it stands. `false`: no line is a comment. */
  comments?: string | RegExp | ((line: string) => boolean) | false;
  /** What to do with a row that has too few cells. By default it is padded, with a warning. */
  short_rows?: 'pad' | 'error';
  /** Whether to remove the white space around cells, outside their quotes. */
  trim?: boolean;
  /** Whether to remove the `'` that the writers put before what looks like a formula. */
  unescape_formulas?: boolean;
  /** Takes the file literally: nothing is trimmed, padded or skipped, except empty lines. */
  strict?: boolean;
  /** The columns to pick, each with its type. */
  columns?: Columns;
  /** The decimal mark of the numbers in `columns`. Default a point. */
  decimal?: '.' | ',';
  /** How to read a date such as `03/04/2024` in `columns`. */
  date_order?: 'dmy' | 'mdy' | 'ymd';
  /** Is told once, before the first row, how the table is being read. */
  on_table?: (table: TableInfo) => void;
}

const FLAGS = ['strict', 'trim', 'unescape_formulas'] as const;
const COUNTS = { skip: 0, skip_last: 0, header_rows: 1 };
const CHOICES = { short_rows: ['pad', 'error'], decimal: ['.', ','], date_order: ['dmy', 'mdy', 'ymd'] };
const OWN = [
  ...['headers', 'delimiter', 'quote', 'escape', 'comments', 'columns', 'schema', 'on_table', 'on_error'],
  ...[...FLAGS, ...Object.keys(COUNTS), ...Object.keys(CHOICES)],
];

/** Refuses unknown settings, and drops those that are null. */
export function knownSettings(settings: ParseCsvSettings): ParseCsvSettings {
  return checkParserSettings(PARSE_CSV, settings, OWN);
}

/** Checks the settings, but for the entries of `columns`. */
export function readDialect(settings: ParseCsvSettings): Omit<Dialect, 'limit'> {
  const given = settings as Record<string, unknown>;
  const isSet = (key: string) => given[key] !== undefined;
  for (const key of FLAGS) if (isSet(key)) checkChoice(PARSE_CSV, key, given[key], [true, false]);
  for (const [key, least] of Object.entries(COUNTS))
    if (isSet(key)) checkCount(PARSE_CSV, key, given[key], least);
  for (const [key, choices] of Object.entries(CHOICES))
    if (isSet(key)) checkChoice(PARSE_CSV, key, given[key], choices);
  const { headers = true, header_rows, columns, comments, skip, on_table } = settings;
  checkHeaders(PARSE_CSV, headers);
  if (comments !== undefined) checkComments(PARSE_CSV, comments);
  if (on_table !== undefined) checkFunction(PARSE_CSV, 'on_table', on_table);
  if (header_rows !== undefined && headers !== true)
    throw badArgument(
      PARSE_CSV,
      'headers, beside header_rows,',
      'true (skip drops a header that you replace)',
      headers,
    );
  if (columns !== undefined && headers === false)
    throw badArgument(PARSE_CSV, 'headers, beside columns,', 'true or a list of names', headers);
  return {
    ...readMarks(settings),
    headers,
    isHeaderSure: isSet('headers') || isSet('header_rows') || isSet('columns'),
    headerRows: header_rows,
    skip,
    skipLast: settings.skip_last ?? 0,
    comments,
    shortRows: settings.short_rows,
    strict: settings.strict ?? false,
    trim: settings.trim ?? false,
    unescapesFormulas: settings.unescape_formulas ?? false,
  };
}

function readMarks({ delimiter, quote: quoting, escape }: ParseCsvSettings) {
  if (quoting !== undefined && typeof quoting !== 'boolean')
    checkMark(PARSE_CSV, 'quote, unless false,', quoting);
  const quote = quoting === true ? '"' : quoting === false ? '' : quoting;
  if (delimiter !== undefined) checkMark(PARSE_CSV, 'delimiter', delimiter, quote ?? '"');
  if (escape === undefined) return { delimiter, quote, escape: '' };
  checkMark(PARSE_CSV, 'escape', escape);
  if (escape === (delimiter ?? ','))
    throw badArgument(PARSE_CSV, 'escape', 'other than the delimiter', escape);
  // A quote that escapes itself is the rule anyway.
  return { delimiter, quote, escape: escape === (quote ?? '"') ? '' : escape };
}
