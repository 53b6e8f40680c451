import { readSettings } from '../../core/check';
import type { Step } from '../../core/step/protocol';
import { checkSize } from '../basic/checks';
import { defineSlide } from './slide';

/** The settings of `$window`. */
export interface WindowSettings<Fallback = null> {
  /** Values in each list. Default 3. */
  width?: number;
  /** What stands before the first item and after the last. Default null. */
  fallback?: Fallback;
}

/**
 * Sends a moving window, padded at both ends: `n + width - 1` lists for `n` items, and none for none.
 * @example pull([1, 2], $window({ width: 2 }), $drain({ sink: [] })) // [[null, 1], [1, 2], [2, null]]
 */
export function $window<T, Fallback = null>(
  settings: WindowSettings<Fallback> = {},
): Step<T, (T | NoInfer<Fallback>)[]> {
  settings = readSettings('$window', settings, ['width', 'fallback']);
  const { width = 3, fallback = null as Fallback } = settings;
  checkSize('$window', 'width', width, 1);
  return defineSlide('$window', width, width - 1, fallback);
}
