import { checkSettings } from '../../core/check';
import { fault } from '../../core/errors';
import { isPlainObject } from '../../core/shapes';
import { whenFinished } from '../foreign/watch';
import { openForeign } from '../foreign/foreign';
import { checkSignal, isa_readable_stream, isa_stream, stationOf } from '../shell';
import { adoptAll } from './members';
import { pipeAll } from './row';
import { supervise } from './supervise';

/** The settings of `run`. */
export interface RunSettings {
  /** Aborts the run, which then rejects with an AbortError. */
  signal?: AbortSignal;
}

/** Joins the members and runs them. The last may be the settings. */
export function start(members: unknown[]): Promise<void> {
  const settings = isSettings(members.at(-1)) ? (members.pop() as RunSettings) : {};
  checkSettings('run', settings, ['signal']);
  checkSignal('run', settings.signal);
  if (members.length === 0) throw fault('ERR_BAD_ARGUMENT', 'run', 'there is nothing to run. Give a stream.');
  const [first, ...rest] = members as unknown[];
  const isForeign = isa_stream(first) && !stationOf(first);
  if (Array.isArray(first) && first.some(isa_stream) && rest.length === 0) {
    throw fault('ERR_BAD_ARGUMENT', 'run', 'it got a list of streams. Spread it: run(...members).');
  }
  if (isForeign && rest.length === 0 && !isa_readable_stream(first))
    return whenFinished(first, settings.signal);
  // Nothing here would write to a first member, so a foreign duplex there is fed and ended by someone else.
  const others = isForeign && isa_readable_stream(first) && adoptAll('run', [[], ...rest]).slice(1);
  const stations = others
    ? [openForeign({ readable: first as NodeJS.ReadableStream }), ...others]
    : adoptAll('run', members);
  if (stations.length === 0) return Promise.resolve();
  pipeAll(stations);
  return supervise(stations[stations.length - 1], settings.signal);
}

function isSettings(value: unknown): boolean {
  return (
    isPlainObject(value) &&
    Reflect.ownKeys(value).every((key) => typeof key === 'string') &&
    !('sink' in value) &&
    !('readable' in value) &&
    !isa_stream(value)
  );
}
