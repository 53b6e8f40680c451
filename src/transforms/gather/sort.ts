import { badArgument, checkChoice, checkSettings, checkSyncFunction } from '../../core/check';
import { fault } from '../../core/errors';
import { show } from '../../core/show';
import { defineStep } from '../../core/step/define';
import type { Step } from '../../core/step/protocol';
import { isPropertyKey } from '../basic/checks';
import { checkComparable, compare } from './compare';

/** The settings of `$sort`. */
export interface SortSettings<T, Key = T> {
  /** Default 'ascending'. Equal items keep their order either way. */
  direction?: 'ascending' | 'descending';
  /** What to compare in place of the item: a property, an index, or a function of the item. */
  key?: PropertyKey | ((item: T) => Key);
  /** Compares two keys, or without `key` two items, as for `Array#sort`. */
  sorter?: (a: Key, b: Key) => number;
}

/**
 * Sends all items at the end, sorted stably. It compares numbers, texts (by code unit), booleans, dates,
 * and lists element by element. Mixed types are an error.
 * @example $sort({ key: (row) => [row.city, Number(row.age)], direction: 'descending' })
 */
export function $sort<T, Name extends keyof T>(settings: SortSettings<T, T[Name]> & { key: Name }): Step<T>;
export function $sort<T, Key = T>(settings?: SortSettings<T, Key>): Step<T>;
export function $sort(settings: SortSettings<unknown> = {}): Step<unknown> {
  checkSettings('$sort', settings, ['direction', 'key', 'sorter']);
  const { direction = 'ascending', key, sorter } = settings;
  checkChoice('$sort', 'direction', direction, ['ascending', 'descending']);
  const keyOf = keyReader(key);
  const order = sorter === undefined ? compare : checked(sorter);
  const sign = direction === 'ascending' ? 1 : -1;
  return defineStep('$sort', () => {
    const entries: { item: unknown; key: unknown }[] = [];
    return {
      item(item) {
        const entry = { item, key: keyOf(item) };
        entries.push(entry);
        // Failing here saves reading the rest of a large input first.
        if (!sorter) checkComparable(entries[0].key, entry.key);
      },
      stop(send) {
        entries.sort((a, b) => sign * order(a.key, b.key));
        for (const { item } of entries.splice(0)) send(item);
      },
    };
  });
}

function keyReader(key: SortSettings<unknown>['key']): (item: unknown) => unknown {
  if (key === undefined) return (item) => item;
  if (isPropertyKey(key)) {
    return (item) => {
      if (item !== null && item !== undefined && key in Object(item)) return Reflect.get(Object(item), key);
      throw fault(
        'ERR_BAD_ITEM',
        '$sort',
        `${show(item)} has no ${show(key)}. Give a key that every item has.`,
      );
    };
  }
  if (typeof key !== 'function') throw badArgument('$sort', 'key', 'a property, an index or a function', key);
  checkSyncFunction('$sort', 'key', key);
  return key;
}

function checked(sorter: (a: unknown, b: unknown) => number): (a: unknown, b: unknown) => number {
  checkSyncFunction('$sort', 'sorter', sorter);
  return (a, b) => {
    const order = sorter(a, b);
    // NaN counts as a tie, as it does for Array#sort: `a - b` gives it for two infinities.
    if (typeof order === 'number') return order;
    throw badArgument('$sort', "sorter's result", 'a negative number, zero or a positive number', order);
  };
}
