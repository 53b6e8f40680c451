import { platform } from '#platform';
import { badArgument } from '../../core/check';
import { streamOf, type Stream } from '../shell';
import { openMeter } from './meter';

/**
 * Passes the items on. Reports the milliseconds from the first to the end on stderr, or hands them to a callback.
 * @example $stop_time((milliseconds) => histogram.observe(milliseconds))
 */
export function $stop_time<T>(
  title_or_callback?: string | ((milliseconds: number) => unknown) | null,
): Stream<T, T> {
  title_or_callback ??= '$stop_time';
  if (typeof title_or_callback !== 'string' && typeof title_or_callback !== 'function') {
    throw badArgument('$stop_time', 'its argument', 'a title or a function', title_or_callback);
  }
  return streamOf(
    openMeter('$stop_time', ({ sinceFirstItem }) =>
      typeof title_or_callback === 'function'
        ? title_or_callback(sinceFirstItem)
        : platform.print('stderr', `${title_or_callback}: ${sinceFirstItem.toFixed(1)} ms`),
    ),
  );
}
