import { readSettings } from '../../core/check';
import type { Step } from '../../core/step/protocol';
import { checkSize } from '../basic/checks';
import { defineSlide } from './slide';

/** The settings of `$lookaround`. */
export interface LookaroundSettings<Fallback = null> {
  /** Neighbours on each side. Default 1. */
  delta?: number;
  /** What stands for a neighbour that is missing. Default null. */
  fallback?: Fallback;
}

/**
 * Sends one list for each item, which has the item in the middle and `delta` neighbours on each side.
 * @example pull([1, 2], $lookaround(), $drain({ sink: [] })) // [[null, 1, 2], [1, 2, null]]
 */
export function $lookaround<T, Fallback = null>(
  settings: LookaroundSettings<Fallback> = {},
): Step<T, (T | NoInfer<Fallback>)[]> {
  settings = readSettings('$lookaround', settings, ['delta', 'fallback']);
  const { delta = 1, fallback = null as Fallback } = settings;
  checkSize('$lookaround', 'delta', delta, 0);
  return defineSlide('$lookaround', 2 * delta + 1, delta, fallback);
}
