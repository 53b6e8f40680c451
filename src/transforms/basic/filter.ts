import { checkSyncFunction } from '../../core/check';
import { fault } from '../../core/errors';
import { isThenable } from '../../core/shapes';
import { defineStep } from '../../core/step/define';
import type { Step } from '../../core/step/protocol';

/**
 * Passes the items for which `fn` gives a truthy value. A type guard narrows their type.
 * @example $filter((line) => line.includes('ERROR'))
 */
export function $filter<T, Kept extends T>(fn: (item: T) => item is Kept): Step<T, Kept>;
export function $filter<T>(fn: (item: T) => unknown): Step<T>;
export function $filter<T>(fn: (item: T) => unknown): Step<T> {
  checkSyncFunction('$filter', 'fn', fn);
  return defineStep('$filter', () => ({
    item(item, send) {
      const verdict = fn(item);
      if (verdict === true || (verdict && isAccepted('$filter', 'fn', verdict))) send(item);
    },
  }));
}

/** Whether a test has said yes. A promise is truthy whatever it resolves to, so it is refused. */
export function isAccepted(where: string, what: string, verdict: unknown): boolean {
  if (!verdict) return false;
  if (!isThenable(verdict)) return true;
  const fix = 'Use $async(async (item, send) => …).';
  throw fault('ERR_ASYNC_FUNCTION', where, `${what} gave a promise, not an answer. ${fix}`);
}
