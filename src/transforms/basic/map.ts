import { checkSyncFunction } from '../../core/check';
import { defineStep } from '../../core/step/define';
import type { Step } from '../../core/step/protocol';

/**
 * Sends `fn(item)` for each item.
 * @example $map((line) => line.trim())
 */
export function $map<In, Out>(fn: (item: In) => Out): Step<In, Out> {
  checkSyncFunction('$map', 'fn', fn);
  return defineStep('$map', () => ({ item: (item, send) => send(fn(item)), map: fn }));
}
