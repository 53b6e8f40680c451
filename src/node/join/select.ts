import { badArgument, checkSyncFunction } from '../../core/check';
import { isPlainObject } from '../../core/shapes';
import { openStation, streamOf, type AnyStream, type Station, type Stream } from '../shell';
import { adoptWritable } from './members';
import { SelectWorker } from './select-worker';
import type { Carried, Dispatch, Merged, Tracks } from './select-types';

/**
 * Sends each item down the tracks that `dispatch` names, and merges what comes out of them.
 * @example $select((n) => ({ key: n < 0 ? 'negative' : PASS }), { negative: $map(Math.abs) })
 */
export function $select<
  In,
  Out = unknown,
  Verdict extends Dispatch = Dispatch<unknown extends Out ? unknown : In>,
  Given = unknown,
>(
  dispatch: (item: In) => Verdict,
  tracks?: Given & Tracks<Carried<In, Verdict>, Out>,
): Stream<In, NoInfer<unknown extends Out ? Merged<In, Verdict, Given> : Out>>;
export function $select(dispatch: (item: never) => Dispatch, given?: object | null): AnyStream {
  const tracks = given ?? {};
  checkSyncFunction('$select', 'dispatch', dispatch);
  if (!Array.isArray(tracks) && !isPlainObject(tracks)) {
    throw badArgument('$select', 'the tracks', 'an object or a list of streams', tracks);
  }
  const adopted = new Map<unknown, Station>();
  const entries = [...Object.keys(tracks), ...Object.getOwnPropertySymbols(tracks)].map((key) => {
    const member: unknown = Reflect.get(tracks, key);
    const track = adopted.get(member) ?? adoptWritable(`$select, track '${String(key)}'`, member);
    adopted.set(member, track);
    return { key, member, track };
  });
  const traits = {
    name: '$select',
    isKeeper: entries.some(({ track }) => track.traits.isKeeper),
    isSync: entries.every(({ track }) => track.traits.isSync),
  };
  return streamOf(
    openStation(
      traits,
      (station) => new SelectWorker(station, dispatch as (item: unknown) => unknown, entries),
    ),
  );
}
