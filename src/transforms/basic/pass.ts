import type { Step } from '../../core/step/protocol';
import { defineMap } from './define-map';

/**
 * Passes every item on.
 * @example verbose ? $watch(log) : $pass()
 */
export function $pass<T>(): Step<T> {
  return defineMap('$pass', (item: T) => item);
}
