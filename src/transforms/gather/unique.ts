import { isPlainObject } from '../../core/shapes';
import { defineStep } from '../../core/step/define';
import type { Step } from '../../core/step/protocol';
import { Groups, readSorted, type GroupSettings } from './keys/groups';
import { identityOf } from './keys/identity';
import { itself, keyReader } from './keys/reader';
import { KeyTable } from './keys/table';

/**
 * Passes the first item of each key: a property, an index, a function of the item, or else the item itself.
 * @example pull([1, 2, 1], $unique(), $drain({ sink: [] })) // [1, 2]
 */
export function $unique<T>(key?: PropertyKey | ((item: T) => unknown), settings?: GroupSettings): Step<T>;
export function $unique<T>(settings: GroupSettings): Step<T>;
export function $unique(...args: unknown[]): Step<unknown> {
  const [key, settings = {}] = args.length === 1 && isPlainObject(args[0]) ? [undefined, args[0]] : args;
  const keyOf = key === undefined || key === null ? itself : keyReader('$unique', key);
  const isSorted = readSorted('$unique', settings as GroupSettings);
  return defineStep('$unique', () => {
    if (isSorted) {
      const groups = new Groups('$unique');
      return { item: (item, send) => void (groups.enter(keyOf(item)) && send(item)) };
    }
    const seen = new KeyTable();
    return {
      item(item, send) {
        const identity = identityOf('$unique', keyOf(item));
        if (seen.find(identity) !== undefined) return;
        seen.add(identity);
        send(item);
      },
    };
  });
}
