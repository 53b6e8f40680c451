import { fault, type SteamductError } from '../../../../core/errors';
import { show } from '../../../../core/show';
import { isBlank } from '../../reading/fields';
import type { Origin } from '../../reading/outbox';
import { PARSE_CSV, type Dialect, type Form } from './dialect';
import { mayBeRemark } from './marks';

/** How every error about one row ends. */
export const GO_ON = 'on_error takes bad rows and lets the run go on.';

/** The error for a record whose quotes are wrong. */
export function badQuote(
  code: 'ERR_BAD_ROW' | 'ERR_UNCLOSED_QUOTE',
  cause: string,
  { firstLine: line, raw }: Origin,
  dialect: Dialect,
  form: Form,
): SteamductError {
  const fix = 'Close the quote at the end of its cell and double those within, or set quote: false.';
  const message = `line ${line} ${cause}. ${likelyFix(raw, dialect, form)}${fix}`;
  return fault(code, PARSE_CSV, message, { line, raw });
}

/** The error for a row with too many or too few cells. */
export function badWidth(
  cells: readonly string[],
  width: number,
  { firstLine: line, raw }: Origin,
  dialect: Dialect,
  form: Form,
): SteamductError {
  const surplus = cells.find((cell, index) => index >= width && !isBlank(cell));
  const cause = `line ${line} has ${countOf(cells)}, but the table has ${width}`;
  const likely = likelyFix(raw, dialect, form);
  const fix =
    surplus !== undefined
      ? `, so ${show(surplus)} has no column. ${likely}Quote a cell that holds the delimiter, or set delimiter, or skip: n for lines above the header`
      : cells.length < width
        ? `. ${likely}With short_rows: 'pad' it would be padded, and skip_last drops footnotes`
        : '. Without strict: true it would be fitted';
  return fault('ERR_BAD_ROW', PARSE_CSV, `${cause}${fix}. ${GO_ON}`, { line, raw });
}

/** The number of cells, in words. */
export function countOf({ length }: readonly string[]): string {
  return `${length} ${length === 1 ? 'cell' : 'cells'}`;
}

/** The setting that a bad record itself points to, as a sentence. */
export function likelyFix(raw: string, dialect: Dialect, { quote, delimiter }: Form): string {
  const isEscaped = (mark: string) => mark !== '' && raw.includes(`\\${mark}`);
  if (dialect.escape === '' && (isEscaped(quote) || isEscaped(delimiter)))
    return "If its backslashes are escapes, set escape: '\\\\'. ";
  if (dialect.comments === undefined && mayBeRemark(raw))
    return `If it is a comment, set comments: '${/\/\/|--|\S/.exec(raw)}'. `;
  const other = /^"[^"]*"([^\w"])"/.exec(raw)?.[1];
  if (other && other !== delimiter) return `If ${show(other)} stands between its cells, set delimiter. `;
  if (dialect.quote === undefined && raw.includes(`${delimiter}'`) && quote !== "'")
    return 'If its cells are in single quotes, set quote: "\'". ';
  return '';
}
