import { badArgument, checkChoice, checkSyncFunction } from '../../../core/check';
import { isDate } from '../../../core/shapes';
import { itself, keyReader, type KeyReader } from '../keys/reader';
import { compare } from './compare';
import { NumberDigits, TextDigits } from './digits';
import { radixSort, type Digits } from './radix';

type Sorter = (a: unknown, b: unknown) => number;

/** The settings of `$sort` that say what the order is, checked. */
export interface Order {
  keyOf: KeyReader;
  sorter: Sorter | undefined;
  /** 1 for ascending, -1 for descending. */
  sign: number;
}

/** Below this, the tables of a radix sort cost more than they save. */
const FEW = 64;

/** Checks the settings, and fills in their defaults. */
export function readOrder(settings: { direction?: string; key?: unknown; sorter?: Sorter }): Order {
  const { direction = 'ascending', key, sorter } = settings;
  checkChoice('$sort', 'direction', direction, ['ascending', 'descending']);
  return {
    keyOf: key === undefined ? itself : keyReader('$sort', key),
    sorter: sorter === undefined ? undefined : checked(sorter),
    sign: direction === 'ascending' ? 1 : -1,
  };
}

/** The indexes of the keys, in the stable order of these. Without a sorter, all must be of one kind. */
export function sortedIndexes(keys: readonly unknown[], { sorter, sign }: Order): Uint32Array | number[] {
  const digits = sorter || keys.length < FEW ? undefined : digitsOf(keys);
  if (!digits) {
    const order = sorter ?? compare;
    return keys.map((_key, index) => index).sort((a, b) => sign * order(keys[a], keys[b]));
  }
  const indexes = new Uint32Array(keys.length);
  for (let index = 0; index < indexes.length; index++) indexes[index] = index;
  radixSort(indexes, digits, sign);
  return indexes;
}

function digitsOf(keys: readonly unknown[]): Digits | undefined {
  if (typeof keys[0] === 'string') return new TextDigits(keys as string[]);
  if (typeof keys[0] === 'boolean' || isDate(keys[0])) return new NumberDigits(keys.map(Number));
  return keys.every((key) => typeof key === 'number') ? new NumberDigits(keys) : undefined;
}

function checked(sorter: Sorter): Sorter {
  checkSyncFunction('$sort', 'sorter', sorter);
  return (a, b) => {
    const order = sorter(a, b);
    // NaN counts as a tie, as it does for Array#sort: `a - b` gives it for two infinities.
    if (typeof order === 'number') return order;
    throw badArgument('$sort', "sorter's result", 'a negative number, zero or a positive number', order);
  };
}
