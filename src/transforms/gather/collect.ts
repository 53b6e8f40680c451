import { defineStep } from '../../core/step/define';
import type { Step } from '../../core/step/protocol';

/**
 * Sends one list of all items at the end, also an empty one.
 * @example pull([1, 2], $collect(), $drain({ sink: [] })) // [[1, 2]]
 */
export function $collect<T>(): Step<T, T[]> {
  return defineStep('$collect', () => {
    const items: T[] = [];
    return { item: (item) => void items.push(item), stop: (send) => send(items) };
  });
}
