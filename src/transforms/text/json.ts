import { fault } from '../../core/errors';
import { show } from '../../core/show';
import { NULL } from '../../core/symbols';

/** Objects that `JSON.stringify` writes as `{}`, whatever they hold. */
const OPAQUE = /^\[object (Map|Set|WeakMap|WeakSet|Promise|RegExp|ArrayBuffer|DataView|(Async)?Generator)]$/;

/** Deeper than this, a value may be a cycle. */
const DEEPEST = 32;

/**
 * A value as JSON, with nothing left out. At any depth, `NULL` and `undefined` are null and other symbols are
 * tagged objects. A bigint is its digits. What has no JSON form is an error in the name of `where`.
 */
export function jsonOf(where: string, value: unknown): string {
  // A replacer makes JSON.stringify several times slower than a look at the value does.
  return isOrdinary(value, 0) ? JSON.stringify(value) : unusualJsonOf(where, value, 'bigint');
}

/** `JSON.stringify` cannot write digits as they are, so a mark stands in for each bigint. */
function unusualJsonOf(where: string, value: unknown, name: string): string {
  const mark = `\0${name}`;
  const bigints: bigint[] = [];
  const text = JSON.stringify(
    value,
    replacer(where, (bigint) => (bigints.push(bigint), mark)),
  );
  if (bigints.length === 0) return text;
  const parts = text.split(JSON.stringify(mark));
  // The value has the mark among its own strings.
  if (parts.length !== bigints.length + 1) return unusualJsonOf(where, value, String(Math.random()));
  return parts.reduce((joined, part, index) => joined + bigints[index - 1] + part);
}

function isOrdinary(value: unknown, depth: number): boolean {
  if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean') return true;
  if (typeof value !== 'object' || depth > DEEPEST) return false;
  if (value === null) return true;
  if ('toJSON' in value) return value.toJSON === Date.prototype.toJSON && value instanceof Date;
  if (Array.isArray(value)) return value.every((element) => isOrdinary(element, depth + 1));
  if (Object.getPrototypeOf(value) !== Object.prototype) return false;
  for (const key in value) if (!isOrdinary((value as Record<string, unknown>)[key], depth + 1)) return false;
  return true;
}

function replacer(
  where: string,
  standIn: (bigint: bigint) => string,
): (this: unknown, key: string, value: unknown) => unknown {
  const ancestors: unknown[] = [];
  return function (key, value) {
    if (value === NULL || value === undefined || value === null) return null;
    if (typeof value === 'symbol') return { '~isa': 'symbol', value: value.description ?? '' };
    if (typeof value === 'bigint' || value instanceof BigInt) return standIn(value.valueOf());
    if (typeof value === 'function') throw refusal(where, key, show(value));
    if (typeof value !== 'object') return value;
    if (isOpaque(value)) throw refusal(where, key, show(value));
    ancestors.length = ancestors.lastIndexOf(this) + 1;
    if (ancestors.includes(value)) throw refusal(where, key, 'a cycle');
    ancestors.push(value);
    return value;
  };
}

function isOpaque(value: object): boolean {
  const kind = Object.prototype.toString.call(value);
  return kind === '[object Error]' || OPAQUE.test(kind);
}

function refusal(where: string, key: string, what: string): Error {
  const place = key === '' ? '' : ` (under the key ${show(key)})`;
  return fault('ERR_BAD_ITEM', where, `JSON cannot hold ${what}${place}. Convert it first, with $map.`);
}
