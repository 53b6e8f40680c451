import { badArgument, checkSyncFunction } from '../../core/check';
import { isPlainObject } from '../../core/shapes';
import { openStation, streamOf } from '../shell/stream';
import type { Stream } from '../shell/types';
import { adoptWritable, type Member } from './members';
import { SelectWorker } from './select-worker';
import type { Station } from '../shell/station';
import type { DROP, PASS } from './routes';

/** Where an item goes: to a track, past them all, nowhere, or ahead to a stream further down. */
export type TrackKey = string | number | typeof PASS | typeof DROP | NodeJS.WritableStream;

/** What the function of a `$select` decides for an item. */
export interface Dispatch {
  key: TrackKey | readonly TrackKey[];
  /** Replaces the item. */
  data?: unknown;
}

/**
 * Sends each item down the tracks that `dispatch` names, and merges what comes out of them.
 * @example $select((n) => ({ key: n < 0 ? 'negative' : PASS }), { negative: $map(Math.abs) })
 */
export function $select<In, Out = In>(
  dispatch: (item: In) => Dispatch,
  tracks: Readonly<Record<string, Member>> | readonly Member[] = {},
): Stream<In, Out> {
  checkSyncFunction('$select', 'dispatch', dispatch);
  if (!Array.isArray(tracks) && !isPlainObject(tracks)) {
    throw badArgument('$select', 'the tracks', 'an object or a list of streams', tracks);
  }
  const adopted = new Map<unknown, Station>();
  const entries = Object.entries(tracks).map(([key, member]) => {
    const track = adopted.get(member) ?? adoptWritable(`$select, track '${key}'`, member);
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
