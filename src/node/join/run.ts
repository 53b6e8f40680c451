import { checkSettings } from '../../core/check';
import { fault } from '../../core/errors';
import { isPlainObject } from '../../core/shapes';
import { whenFinished } from '../foreign/watch';
import { openForeign } from '../foreign/foreign';
import { checkSignal } from '../shell/abort';
import { isa_readable_stream, isa_stream } from '../shell/isa';
import { stationOf } from '../shell/station';
import { adoptAll } from './members';
import { pipeAll } from './row';
import { supervise } from './supervise';
import type { Member, Members, OpenEnded, Stage } from './types';

/** The settings of `run`. */
export interface RunSettings {
  /** Aborts the run, which then rejects with an AbortError. */
  signal?: AbortSignal;
}

/**
 * Joins the members, or takes the last stream of a piped chain, and runs it to its end.
 * Resolves when all is flushed and closed, and rejects with the first error.
 * @example await run(new_stream('read', { file: 'a' }), createGzip(), new_stream('write', { file: 'a.gz' }))
 */
// prettier-ignore
export function run<In, A = In, B = A, C = B, D = C, E = D, F = E, G = F, H = G, I = H, J = I, K = J, L = K>(
  ...members: [...Members<In, A, B, C, D, E, F, G, H, I, J, K, L, RunSettings>, ...(Stage | RunSettings)[]]
): Promise<void>;
/** The same for a list that is spread, whose members cannot be checked against each other. */
export function run<List extends (Member | RunSettings)[]>(...members: OpenEnded<List>): Promise<void>;
export function run(...members: unknown[]): Promise<void> {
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
