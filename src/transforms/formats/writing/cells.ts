import { fault } from '../../../core/errors';
import { isDate, isPlainObject } from '../../../core/shapes';
import { show } from '../../../core/show';
import { NULL } from '../../../core/symbols';
import { jsonOf } from '../../text/json';
import { isFormula } from '../tabular/formulas';

/** The guard against formulas, which both writers have. */
export interface FormulaSettings {
  /** Whether a text that a spreadsheet would run as a formula gets a leading `'`. Default true. */
  escape_formulas?: boolean;
}

/** A value as the text of a cell. `row` is for the error, should it have none. */
export function cellText(where: string, value: unknown, row: number): string {
  if (typeof value === 'string') return value;
  if (value === null || value === undefined || value === NULL) return '';
  let cause: unknown;
  try {
    const text = textOf(where, value);
    if (text !== undefined) return text;
  } catch (error) {
    cause = error;
  }
  const detail = cause instanceof Error ? ` (${cause.message.replace(`${where}: `, '').split('. ')[0]})` : '';
  const message = `row ${row} holds ${show(value)}, which has no text for a cell${detail}. Make it a string first.`;
  throw fault('ERR_BAD_ITEM', where, message, cause === undefined ? undefined : { cause });
}

/** Puts `'` before a text that a spreadsheet would run. `value` is what the text was made from. */
export function guardFormula(text: string, value: unknown): string {
  return isFormula(text) && value !== -Infinity ? `'${text}` : text;
}

function textOf(where: string, value: NonNullable<unknown>): string | undefined {
  if (typeof value === 'function' || typeof value === 'symbol') return undefined;
  if (typeof value !== 'object') return String(value);
  if (isDate(value)) return value.toISOString();
  const isData = Array.isArray(value) || isPlainObject(value);
  const text = isData ? '[object Object]' : String(value);
  if (text === '[object Object]') return jsonText(where, value);
  return /^\[object \w+\]$/.test(text) ? undefined : text;
}

/** A bigint, or a Map and its kin, is left to the JSON writers, which write the one and refuse the others. */
function jsonText(where: string, value: object): string {
  let isOrdinary = true;
  const text = JSON.stringify(value, (_, inner: unknown) => {
    const isExotic =
      typeof inner === 'object' && !/ (Object|Array|Null)]/.test(Object.prototype.toString.call(inner));
    if (isExotic || typeof inner === 'bigint') isOrdinary = false;
    return inner === NULL || !isOrdinary ? null : inner;
  });
  return isOrdinary ? text : jsonOf(where, value);
}
