import { checkSyncFunction } from '../../core/check';
import { defineStep } from '../../core/step/define';
import type { Step } from '../../core/step/protocol';

/**
 * Folds the items into one value, and sends it at the end.
 * Without `initial` the first item takes its place, and empty input gives nothing.
 * @example $reduce((sum, n) => sum + n, 0)
 */
export function $reduce<T>(fn: (value: T, item: T) => T): Step<T>;
export function $reduce<T, Value>(fn: (value: Value, item: T) => Value, initial: Value): Step<T, Value>;
export function $reduce(
  fn: (value: unknown, item: unknown) => unknown,
  ...initial: unknown[]
): Step<unknown> {
  checkSyncFunction('$reduce', 'fn', fn);
  return defineStep('$reduce', () => {
    let [value] = initial;
    let hasValue = initial.length > 0;
    return {
      item(item) {
        value = hasValue ? fn(value, item) : item;
        hasValue = true;
      },
      stop(send) {
        if (hasValue) send(value);
      },
    };
  });
}
