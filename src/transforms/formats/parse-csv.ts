import { checkChoice, checkCount } from '../../core/check';
import type { Step } from '../../core/step/protocol';
import { checkHeaders, checkMark, PARSE_CSV } from './csv/dialect';
import { Opening } from './csv/opening';
import { Table } from './csv/table';
import type { Fields } from './reading/fields';
import {
  checkParserSettings,
  defineParser,
  type ParserSettings,
  type RecoverySettings,
} from './reading/parser';
import type { Chunk } from './reading/piecewise';

/** The settings of `$parse_csv`. */
export interface ParseCsvSettings extends ParserSettings, RecoverySettings {
  /** `true` (default): the first row names the fields. `false`: rows are lists. A list: those names. */
  headers?: boolean | readonly string[];
  /** One character. By default it is found among comma, semicolon, tab and bar, or from a line `sep=;`. */
  delimiter?: string;
  /** The quote character (default `"`), or `false` to turn quoting off. */
  quote?: string | boolean;
  /** How many lines stand above the table. Without it, title rows are found. */
  skip?: number;
  /** Takes the file literally: nothing is trimmed, padded or skipped, except empty lines. */
  strict?: boolean;
}

/**
 * Turns chunks of CSV, as RFC 4180 has it and as spreadsheets write it, into rows of strings.
 * @example $parse_csv({ on_error: (error) => rejects.push(error.raw) })
 */
export function $parse_csv(settings: ParseCsvSettings & { headers: false }): Step<Chunk, string[]>;
export function $parse_csv<Name extends string>(
  settings: ParseCsvSettings & { headers: readonly Name[] },
): Step<Chunk, Record<Name, string>>;
export function $parse_csv(settings?: ParseCsvSettings & { headers?: true }): Step<Chunk, Fields>;
export function $parse_csv(settings?: ParseCsvSettings): Step<Chunk, Fields | string[]>;
export function $parse_csv(settings: ParseCsvSettings = {}): Step<Chunk, Fields | string[]> {
  checkParserSettings(PARSE_CSV, settings, ['headers', 'delimiter', 'quote', 'skip', 'strict', 'on_error']);
  const { headers = true, delimiter, quote: quoting = true, skip, strict = false } = settings;
  checkHeaders(PARSE_CSV, headers);
  if (typeof quoting !== 'boolean') checkMark(PARSE_CSV, 'quote, unless false,', quoting);
  const quote = quoting === true ? '"' : quoting || '';
  if (delimiter !== undefined) checkMark(PARSE_CSV, 'delimiter', delimiter, quote);
  if (skip !== undefined) checkCount(PARSE_CSV, 'skip', skip);
  checkChoice(PARSE_CSV, 'strict', strict, [true, false]);
  return defineParser<Fields | string[]>(PARSE_CSV, settings, (outbox, limit) => {
    const dialect = { headers, delimiter, quote, skip, strict, limit };
    return new Opening(dialect, new Table(dialect, outbox));
  });
}
