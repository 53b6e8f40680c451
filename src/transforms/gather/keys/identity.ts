import { fault, type SteamductError } from '../../../core/errors';
import { isDate } from '../../../core/shapes';
import { show } from '../../../core/show';
import { NULL } from '../../../core/symbols';
import { detached } from '../../formats/reading/detach';

/** A primitive that is the same, as a Map sees it, for keys that are equal and for no others. */
export function identityOf(where: string, key: unknown): unknown {
  // Texts that start with a zero stand for other keys, so one that does by itself is spelled out too.
  if (typeof key === 'string')
    return key !== '' && key.charCodeAt(0) === 0 ? `\0${spelled(where, key)}` : key;
  if (typeof key === 'number') return key;
  if (typeof key === 'bigint') return numberIfExact(key);
  if (key === NULL) return null;
  return Object(key) === key ? `\0${spelled(where, key)}` : key;
}

/** A copy of a key that holds on to no chunk of the input, and that no change to the item can reach. */
export function keptKey(key: unknown): unknown {
  if (typeof key === 'string') return detached(key);
  if (typeof key !== 'object' || key === null) return key;
  return Array.isArray(key) ? Array.from(key, keptKey) : new Date((key as Date).getTime());
}

function spelled(where: string, key: unknown): string {
  if (typeof key === 'string') return `${key.length}:${key}`;
  if (Array.isArray(key)) {
    let text = '[';
    for (const element of key) text += spelled(where, element);
    return `${text}]`;
  }
  if (key === NULL || key === null) return 'null;';
  if (typeof key === 'bigint') return typeof numberIfExact(key) === 'number' ? `${Number(key)};` : `${key}n;`;
  if (typeof key === 'number' || typeof key === 'boolean' || key === undefined) return `${key};`;
  if (isDate(key)) return `@${key.getTime()};`;
  throw badKey(where, key);
}

function numberIfExact(key: bigint): number | bigint {
  const number = Number(key);
  return Number.isFinite(number) && BigInt(number) === key ? number : key;
}

function badKey(where: string, key: unknown): SteamductError {
  const fix =
    'Give a key that is a number, a text, a date or a list of these, such as (row) => [row.a, row.b].';
  return fault('ERR_BAD_ITEM', where, `${show(key)} cannot be a key. ${fix}`);
}
