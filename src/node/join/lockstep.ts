import { badArgument, readSettings } from '../../core/check';
import type { Values } from '../../core/duct/source';
import { fault } from '../../core/errors';
import { openForeign } from '../foreign/foreign';
import type { WebReadable } from '../foreign/web';
import {
  isa_readable_stream,
  isWebStream,
  openStation,
  stationOf,
  streamOf,
  type ForeignReadable,
  type Station,
  type Stream,
  type Worker,
} from '../shell';
import { isValues } from '../../core/duct/source';
import { openValues } from '../workers/values';
import { adoptAll } from './members';
import { Row } from './row';

/** The settings of `$lockstep`. */
export interface LockstepSettings<Fallback> {
  /** Stands in for the items of the side that has ended. Without it, unequal lengths are an error. */
  fallback?: Fallback;
}

/**
 * Sends pairs of its own items and those of `other`, holding back the faster side.
 * @example names.pipe($lockstep(scores, { fallback: null }))
 */
export function $lockstep<Mine, Theirs = unknown, Fallback = never>(
  other: Stream<never, Theirs> | ForeignReadable<Theirs> | WebReadable | Values<Theirs>,
  settings: LockstepSettings<Fallback> = {},
): Stream<Mine, [Mine | NoInfer<Fallback>, Theirs | NoInfer<Fallback>]> {
  settings = readSettings('$lockstep', settings, ['fallback'], ['fallback']);
  const isForeign = isa_readable_stream(other) && !stationOf(other);
  if (!isForeign && !isWebStream(other) && (typeof other === 'string' || !isValues(other))) {
    throw badArgument('$lockstep', 'the other side', 'a readable stream', other);
  }
  const side = isForeign
    ? openForeign({ readable: other })
    : typeof other === 'function'
      ? openValues(other, { name: 'values' })
      : adoptAll('$lockstep', [other])[0];
  return streamOf(openStation({ name: '$lockstep' }, (station) => lockstepWorker(station, side, settings)));
}

function lockstepWorker(station: Station, side: Station, { fallback }: LockstepSettings<unknown>): Worker {
  const row = new Row(station, [side], { isFed: false, isRead: true });
  const outlet = row.outlet as Station;
  const isOver = ({ isInputOver, inbox }: Station) => isInputOver && inbox.size === 0;
  let count = 0;
  const take = (from: Station, which: string) => {
    if (from.inbox.size > 0) return from.inbox.take();
    if (fallback !== undefined) return fallback;
    const fix = 'To fill the gap, give { fallback }.';
    throw fault('ERR_UNEQUAL_LENGTH', '$lockstep', `${which} ended first, after ${count} items. ${fix}`);
  };
  const canPair = () =>
    station.inbox.size > 0
      ? outlet.inbox.size > 0 || isOver(outlet)
      : outlet.inbox.size > 0 && isOver(station);
  return {
    sideSource: side,
    work(quota) {
      if (station.isStopped) row.stop();
      const before = count;
      for (; count - before < quota && station.outbox.hasRoom() && !station.isStopped && canPair(); count++) {
        station.outbox.put([take(station, 'this stream'), take(outlet, 'the other stream')]);
      }
      if (count > before) for (const due of [station, outlet]) due.wake();
      return (station.isStopped || isOver(station)) && row.awaitEnd();
    },
    abort: () => row.abort(),
  };
}
