import { checkSyncFunction } from '../../core/check';
import type { Step } from '../../core/step/protocol';
import { defineMap } from './define-map';

/**
 * Calls `fn` with each item, and passes the item on.
 * @example $watch((row) => seen.add(row.id))
 */
export function $watch<T>(fn: (item: T) => unknown): Step<T> {
  checkSyncFunction('$watch', 'fn', fn);
  return defineMap('$watch', (item: T) => {
    fn(item);
    return item;
  });
}
