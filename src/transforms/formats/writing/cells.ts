import { fault } from '../../../core/errors';
import { isDate, isPlainObject } from '../../../core/shapes';
import { show } from '../../../core/show';
import { NULL } from '../../../core/symbols';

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
    const text = textOf(value);
    if (text !== undefined) return text;
  } catch (error) {
    cause = error;
  }
  const message = `row ${row} holds ${show(value)}, which has no text for a cell. Make it a string first.`;
  throw fault('ERR_BAD_ITEM', where, message, cause === undefined ? undefined : { cause });
}

/** Puts `'` before a text that a spreadsheet would run. `value` is what the text was made from. */
export function guardFormula(text: string, value: unknown): string {
  // The first test spares most cells the patterns: of all signs, @ has the highest code.
  if (text === '' || text.charCodeAt(0) > 0x40) return text;
  if (!/^[=+\-@\t\r]/.test(text) || /^[+-][\d.,]*\d\.?(e[+-]?\d+)?$/i.test(text)) return text;
  return value === -Infinity ? text : `'${text}`;
}

function textOf(value: NonNullable<unknown>): string | undefined {
  if (typeof value === 'function' || typeof value === 'symbol') return undefined;
  if (typeof value !== 'object') return String(value);
  if (isDate(value)) return value.toISOString();
  const isData = Array.isArray(value) || isPlainObject(value);
  const text = isData ? '[object Object]' : String(value);
  if (text === '[object Object]') return JSON.stringify(value, (_, inner) => (inner === NULL ? null : inner));
  return /^\[object \w+\]$/.test(text) ? undefined : text;
}
