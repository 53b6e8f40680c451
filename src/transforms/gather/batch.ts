import { checkCount } from '../../core/check';
import { defineStep } from '../../core/step/define';
import type { Step } from '../../core/step/protocol';

/**
 * Sends lists of `size` items. The last may be shorter, and none is empty.
 * @example pull([1, 2, 3], $batch(2), $drain({ sink: [] })) // [[1, 2], [3]]
 */
export function $batch<T>(size = 1000): Step<T, T[]> {
  size ??= 1000;
  checkCount('$batch', 'the size', size, 1);
  return defineStep('$batch', () => {
    let batch: T[] = [];
    return {
      item(item, send) {
        if (batch.push(item) < size) return;
        send(batch);
        batch = [];
      },
      stop(send) {
        if (batch.length > 0) send(batch);
      },
    };
  });
}
