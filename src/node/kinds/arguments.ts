import { checkCount, checkSettings } from '../../core/check';
import { fault } from '../../core/errors';
import { listed } from '../../core/show';
import { checkPatience, checkSignal, onAbort, setTerms, type Station } from '../shell';

/** The settings that every built-in kind takes. */
export interface CommonSettings {
  /** How many items may wait on each side. For files, a number of bytes. */
  highWaterMark?: number;
  /** Destroys the stream with an AbortError. */
  signal?: AbortSignal;
  /** Milliseconds without progress after which a failure stops waiting for a writable of another library. */
  patience?: number;
}

/** Their names. */
export const COMMON_SETTINGS = ['highWaterMark', 'signal', 'patience'];

/** Refuses hints and settings that a kind does not know. `settings` adds to the common ones. */
export function checkArguments(
  kind: string,
  given: { hints: readonly string[]; settings: object },
  allowed: { hints?: readonly string[]; settings?: readonly string[] } = {},
): void {
  const where = `new_stream (${kind})`;
  const { hints = [], settings = [] } = allowed;
  const unknown = given.hints.find((hint) => !hints.includes(hint));
  if (unknown !== undefined) {
    const fix =
      hints.length > 0
        ? `Allowed: ${listed(hints)}.`
        : `This kind takes no hints.${unknown === 'lines' ? ' For lines, put $split() after it.' : ''}`;
    throw fault('ERR_BAD_ARGUMENT', where, `unknown hint '${unknown}'. ${fix}`);
  }
  checkSettings(where, given.settings, [...settings, ...COMMON_SETTINGS]);
  const { highWaterMark, signal, patience } = given.settings as CommonSettings;
  if (highWaterMark !== undefined) checkCount(where, 'highWaterMark', highWaterMark);
  checkSignal(where, signal);
  checkPatience(where, patience);
}

/** Makes a stream obey the settings `signal` and `patience`, and gives the stream. */
export function withSignal(station: Station, { signal, patience }: CommonSettings): Station['stream'] {
  const { stream } = station;
  if (patience !== undefined) setTerms(station, { patience });
  if (signal)
    stream.once(
      'close',
      onAbort('new_stream', signal, (error) => stream.destroy(error)),
    );
  return stream;
}
