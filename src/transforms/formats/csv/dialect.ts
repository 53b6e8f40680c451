import { badArgument } from '../../../core/check';

/** The name in the reader's errors. */
export const PARSE_CSV = '$parse_csv';

/** The delimiters that are found without being given. The first is the default. */
export const DELIMITERS = [',', ';', '\t', '|'];

/** How far the reader looks for a header below title rows. */
export const MOST_TITLES = 10;

/** The checked settings of the reader. */
export interface Dialect {
  headers: boolean | readonly string[];
  delimiter: string | undefined;
  /** Empty when quoting is off. */
  quote: string;
  /** Undefined when title rows are to be found. */
  skip: number | undefined;
  strict: boolean;
  limit: number;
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
