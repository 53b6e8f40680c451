import { checkCount } from '../../core/check';
import { defineStep } from '../../core/step/define';
import type { Step } from '../../core/step/protocol';

/**
 * Passes all but the first `count` items.
 * @example $skip(1)
 */
export function $skip<T>(count: number): Step<T> {
  checkCount('$skip', 'the count', count);
  return defineStep('$skip', () => {
    let left = count;
    return {
      item(item, send) {
        if (left > 0) left--;
        else send(item);
      },
    };
  });
}
