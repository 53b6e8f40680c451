import { checkSyncFunction } from '../../core/check';
import { fault } from '../../core/errors';
import { show } from '../../core/show';
import { NULL } from '../../core/symbols';
import { jsonOf } from './json';

/** A user's own way to write an item as text. It gets `null` in place of `NULL`. */
export type Stringify<T> = (item: T) => string;

/** Refuses anything but a `Stringify` or nothing. */
export function checkStringify(where: string, stringify: unknown): void {
  if (stringify !== undefined && stringify !== null) checkSyncFunction(where, 'stringify', stringify);
}

/** An item as `stringify` writes it, or else as JSON. */
export function stringified<T>(where: string, item: T, stringify?: Stringify<T>): string {
  if (!stringify) return jsonOf(where, item);
  const text: unknown = stringify(item === NULL ? (null as T) : item);
  if (typeof text === 'string') return text;
  throw fault(
    'ERR_BAD_ITEM',
    where,
    `stringify gave ${show(text)} for ${show(item)}. It must give a string.`,
  );
}

/** A string as it is, and any other item stringified. */
export function textOf<T>(where: string, item: T, stringify?: Stringify<T>): string {
  return typeof item === 'string' ? item : stringified(where, item, stringify);
}
