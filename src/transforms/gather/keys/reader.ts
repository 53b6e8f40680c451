import { badArgument, checkSyncFunction } from '../../../core/check';
import { fault } from '../../../core/errors';
import { show } from '../../../core/show';
import { isPropertyKey } from '../../basic/checks';

/** What gives the key of an item. */
export type KeyReader = (item: unknown) => unknown;

/** Reads a key that is given as a property, an index or a function. */
export function keyReader(where: string, key: unknown): KeyReader {
  if (isPropertyKey(key)) {
    return (item) => {
      if (item !== null && item !== undefined) {
        const value = (item as Record<PropertyKey, unknown>)[key];
        if (value !== undefined || key in Object(item)) return value;
      }
      throw fault(
        'ERR_BAD_ITEM',
        where,
        `${show(item)} has no ${show(key)}. Give a key that every item has.`,
      );
    };
  }
  if (typeof key !== 'function') throw badArgument(where, 'key', 'a property, an index or a function', key);
  checkSyncFunction(where, 'key', key);
  return key as KeyReader;
}

/** The key of an item that stands for itself. */
export const itself: KeyReader = (item) => item;

/** The type of an item's property. */
export type Field<T, Name> = Name extends keyof T ? T[Name] : unknown;
