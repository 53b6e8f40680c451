import { checkChoice, readSettings } from '../../core/check';
import type { Values } from '../../core/duct/source';
import { fault } from '../../core/errors';
import { isPlainObject } from '../../core/shapes';
import { whenFinished } from '../foreign/watch';
import { openForeign } from '../foreign/foreign';
import { checkPatience, checkSignal, isa_readable_stream, isa_stream, stationOf } from '../shell';
import { openValues } from '../workers/values';
import { adoptAll, isGeneratorStage } from './members';
import { pipeAll } from './row';
import { supervise } from './supervise';

/** The settings of `run`. */
export interface RunSettings {
  /** Aborts the run, which then rejects with an AbortError. */
  signal?: AbortSignal;
  /** Milliseconds for which a failure waits on a foreign writable that takes nothing. Default 30,000. */
  patience?: number;
  /** Renames the files of all 'atomic' writes only when every stage has succeeded, end hooks too. */
  atomic?: boolean;
}

/** Joins the members and runs them. The last may be the settings. */
export function start(members: unknown[]): Promise<void> {
  const given = isSettings(members.at(-1)) ? (members.pop() as RunSettings) : undefined;
  const settings = given ? readSettings('run', given, ['signal', 'patience', 'atomic']) : {};
  checkPatience('run', settings.patience);
  checkChoice('run', 'atomic', settings.atomic ?? false, [true, false]);
  checkSignal('run', settings.signal);
  if (members.length === 0) throw fault('ERR_BAD_ARGUMENT', 'run', 'there is nothing to run. Give a stream.');
  const [first, ...rest] = members as unknown[];
  const isForeign = isa_stream(first) && !stationOf(first);
  if (Array.isArray(first) && rest.length === 0 && first.some(isa_stream)) {
    throw fault('ERR_BAD_ARGUMENT', 'run', 'it got a list of streams. Spread it: run(...members).');
  }
  if (isForeign && rest.length === 0 && !isa_readable_stream(first))
    return whenFinished(first, settings.signal);
  // Nothing here would write to a first member: a foreign duplex there is fed and ended by someone else, and the
  // parameter of a generator function is for `{ signal }`.
  const isSource = isGeneratorStage(first) || (isForeign && isa_readable_stream(first));
  const stations = adoptAll('run', isSource ? [[], ...rest] : members);
  if (isSource) {
    stations[0] = isForeign
      ? openForeign({ readable: first as NodeJS.ReadableStream })
      : openValues(first as Values<unknown>, { name: 'values' });
  }
  if (stations.length === 0) return Promise.resolve();
  pipeAll(stations);
  return supervise(stations[stations.length - 1], settings);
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
