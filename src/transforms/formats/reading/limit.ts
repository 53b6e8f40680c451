import { checkCount } from '../../../core/check';
import { fault, type SteamductError } from '../../../core/errors';

/** The bound on what a reader holds. */
export interface LimitSettings {
  /** The longest line or record, in characters. Default 128 Mi. */
  max_length?: number;
}

// Somewhat under V8's longest string, so that no setting leads to a RangeError.
const LONGEST_STRING = 500 * 1024 * 1024;

/** Checks `max_length` and fills in its default. */
export function readLimit(where: string, { max_length = 128 * 1024 * 1024 }: LimitSettings): number {
  checkCount(where, 'max_length', max_length, 1);
  return Math.min(max_length, LONGEST_STRING);
}

/** The error for a line or record that has passed the limit. `advice` is what to check first. */
export function tooLong(
  where: string,
  line: number,
  limit: number,
  advice = 'Check that the input has the line ends you expect',
): SteamductError {
  const message = `line ${line} is longer than max_length (${limit}). ${advice}, or raise max_length.`;
  return fault('ERR_TOO_LONG', where, message, { line });
}
