import { badArgument } from '../../core/check';
import { defineStep } from '../../core/step/define';
import type { Step } from '../../core/step/protocol';

/**
 * Sends `[n, item]` for each item, where `n` counts up from `from`.
 * @example pull('ab', $enumerate(1), $drain({ sink: [] })) // [[1, 'a'], [2, 'b']]
 */
export function $enumerate<T>(from: number = 0): Step<T, [number, T]> {
  from ??= 0;
  if (!Number.isSafeInteger(from)) throw badArgument('$enumerate', 'from', 'a whole number', from);
  return defineStep('$enumerate', () => {
    let next = from;
    const map = (item: T): [number, T] => [next++, item];
    return { item: (item, send) => send(map(item)), map };
  });
}
