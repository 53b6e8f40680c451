import { checkSyncFunction } from '../../core/check';
import type { Step } from '../../core/step/protocol';
import { defineMap } from './define-map';

/**
 * Sends `fn(item)` for each item.
 * @example $map((line) => line.trim())
 */
export function $map<In, Out>(fn: (item: In) => Out): Step<In, Out> {
  checkSyncFunction('$map', 'fn', fn);
  return defineMap('$map', fn);
}
