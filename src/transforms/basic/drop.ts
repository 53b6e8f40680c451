import { defineStep } from '../../core/step/define';
import type { Step } from '../../core/step/protocol';
import { checkNoArguments } from './checks';

/**
 * Passes no item on.
 * @example pull(rows, $watch(store), $drop(), $drain())
 */
export function $drop<T>(...none: []): Step<T> {
  checkNoArguments('$drop', none, 'It drops every item; $skip(n) and $filter(fn) drop some.');
  return defineStep('$drop', () => ({ item() {} }));
}
