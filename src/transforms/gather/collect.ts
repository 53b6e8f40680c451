import { defineStep } from '../../core/step/define';
import type { Step } from '../../core/step/protocol';
import { checkNoArguments } from '../basic/checks';

/**
 * Sends one list of all items at the end, also an empty one.
 * @example pull([1, 2], $collect(), $drain({ sink: [] })) // [[1, 2]]
 */
export function $collect<T>(...none: []): Step<T, T[]> {
  checkNoArguments('$collect', none, 'Write $collect(), and take the list in the next step.');
  return defineStep('$collect', () => {
    const items: T[] = [];
    return { item: (item) => void items.push(item), stop: (send) => send(items) };
  });
}
