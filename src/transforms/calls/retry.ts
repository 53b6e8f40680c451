import { badArgument, checkCount, checkFunction, readSettings } from '../../core/check';
import { isPlainObject } from '../../core/shapes';

/** How often to try again, and how soon. */
export interface Retry {
  /** Further tries after the first. */
  times: number;
  /** Milliseconds before the first of them. It doubles with each try, up to 30 s. Default 250. */
  delay?: number;
}

/** The setting `retry`, checked and with its defaults. */
export interface RetryPolicy extends Required<Retry> {
  when?: (error: unknown) => unknown;
}

const FIRST_DELAY = 250;
const LONGEST_DELAY = 30_000;

/** Checks the setting `retry`. `others` are further keys that the caller takes. */
export function readRetry(where: string, given: unknown = 0, others: 'when'[] = []): RetryPolicy {
  if (typeof given !== 'number' && !isPlainObject(given))
    throw badArgument(where, 'retry', 'a count of further tries, or { times, delay }', given);
  const names = ['times', 'delay', ...others];
  const settings =
    typeof given === 'number' ? { times: given } : readSettings(`${where}, retry`, given, names);
  const { times, delay = FIRST_DELAY, when } = settings as unknown as RetryPolicy;
  checkCount(where, typeof given === 'number' ? 'retry' : 'retry.times', times);
  checkMilliseconds(where, 'retry.delay', delay);
  if (delay === Infinity) throw badArgument(where, 'retry.delay', 'finite', delay);
  if (when !== undefined) checkFunction(where, 'retry.when', when);
  return { times, delay, when };
}

/** Milliseconds to wait for the next try, when `count` further ones have been made. */
export function backoff({ delay }: RetryPolicy, count: number): number {
  return Math.min(delay * 2 ** Math.min(count, 32), Math.max(delay, LONGEST_DELAY));
}

/** Refuses anything but a span of time. */
export function checkMilliseconds(where: string, what: string, value: unknown): void {
  if (typeof value !== 'number' || !(value >= 0))
    throw badArgument(where, what, 'a number of milliseconds', value);
}
