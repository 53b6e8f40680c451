import { checkCount } from '../../core/check';
import { defineStep } from '../../core/step/define';
import type { Step } from '../../core/step/protocol';

/**
 * Passes the first `count` items and then ends the run, asking for no more.
 * @example $take(10)
 */
export function $take<T>(count: number): Step<T> {
  checkCount('$take', 'the count', count);
  return defineStep('$take', () => {
    let left = count;
    return {
      start(send) {
        if (left === 0) send.end();
      },
      item(item, send) {
        // Items that were under way when the run ended still arrive.
        if (left === 0) return;
        send(item);
        if (--left === 0) send.end();
      },
    };
  });
}
