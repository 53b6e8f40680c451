import { readSettings } from '../../core/check';
import { fault } from '../../core/errors';
import { isPlainObject } from '../../core/shapes';
import { defineStep } from '../../core/step/define';
import type { Step } from '../../core/step/protocol';
import { withEnding } from './ending';
import { itself } from './keys/reader';
import { checkComparable } from './sorting/compare';
import { readOrder, sortedIndexes } from './sorting/order';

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
  if (isPlainObject(settings) && 'memory' in settings) {
    const fix = "Take $sort from 'steamduct'.";
    throw fault(
      'ERR_BAD_ARGUMENT',
      '$sort',
      `the setting 'memory' needs files, which a step has not. ${fix}`,
    );
  }
  settings = readSettings('$sort', settings, ['direction', 'key', 'sorter']);
  const order = readOrder(settings);
  const { keyOf, sorter } = order;
  return defineStep('$sort', () => {
    const items: unknown[] = [];
    const keys = keyOf === itself ? items : [];
    const take = (item: unknown) => {
      const key = keyOf(item);
      items.push(item);
      if (keys !== items) keys.push(key);
      // Failing here saves reading the rest of a large input first.
      if (!sorter) checkComparable(keys[0], key);
    };
    function* sorted() {
      const indexes = sortedIndexes(keys, order);
      if (keys !== items) keys.length = 0;
      for (let at = 0; at < indexes.length; at++) yield items[indexes[at]];
      items.length = 0;
    }
    return withEnding(take, sorted);
  });
}
