import type { Step } from '../../core/step/protocol';
import { checkNoArguments } from './checks';
import { defineMap } from './define-map';

/**
 * Passes every item on.
 * @example verbose ? $watch(log) : $pass()
 */
export function $pass<T>(...none: []): Step<T> {
  checkNoArguments('$pass', none);
  return defineMap('$pass', (item: T) => item);
}
