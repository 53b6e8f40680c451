import { badArgument } from '../../../../core/check';
import type { Comments } from '../../tabular/comments';

/** The name in the reader's errors. */
export const PARSE_CSV = '$parse_csv';

/** The delimiters that are found without being given. The first is the default. */
export const DELIMITERS = [',', ';', '\t', '|'];

/** How far the reader looks for a header below title rows. */
export const MOST_TITLES = 10;

/** The checked settings of the reader. What is undefined is to be found, and may be in doubt. */
export interface Dialect {
  headers: boolean | readonly string[];
  /** Whether the user has said that there is a header. */
  isHeaderSure: boolean;
  headerRows: number | undefined;
  delimiter: string | undefined;
  /** Empty when quoting is off. */
  quote: string | undefined;
  /** Empty when there is none. */
  escape: string;
  skip: number | undefined;
  skipLast: number;
  comments: Comments | undefined;
  shortRows: 'pad' | 'error' | undefined;
  strict: boolean;
  trim: boolean;
  unescapesFormulas: boolean;
  limit: number;
}

/** What the first lines of a file have shown. */
export interface Form {
  delimiter: string;
  /** Empty when quoting is off. */
  quote: string;
  /** The line in which the records start. */
  firstLine: number;
  /** The lines above this one look like comments. */
  notesEnd: number;
}

/** Refuses a delimiter or quote that is not one character, or that has another meaning. */
export function checkMark(where: string, what: string, mark: unknown, quote = ''): void {
  if (typeof mark === 'string' && mark.length === 1 && !`\r\n${quote}`.includes(mark)) return;
  throw badArgument(where, what, `one character other than a line end${quote && ' or the quote'}`, mark);
}

/** Refuses anything but true, false or a list of names. */
export function checkHeaders(where: string, headers: unknown): void {
  const isList =
    Array.isArray(headers) && headers.length > 0 && headers.every((name) => typeof name === 'string');
  if (!isList && typeof headers !== 'boolean') {
    throw badArgument(where, 'headers', 'true, false or a list of one or more names', headers);
  }
}
