import { badArgument, readSettings } from '../../core/check';
import { NULL } from '../../core/symbols';
import {
  awaitAll,
  downstream,
  isSettled,
  openStation,
  prematureClose,
  streamOf,
  type Station,
  type Stream,
} from '../shell';
import { deepCopy } from './copy';
import { adoptWritable } from './members';
import { Row } from './row';
import type { Branch } from './types';

/** The settings of `$tap`. */
export interface TapSettings<T> {
  /** Gives the side stream a deep copy of each item, or what this function makes of it. */
  copy?: boolean | ((item: T) => unknown);
}

/**
 * Writes each item to `branch` too, drains it, ends it and waits for it.
 * @example $tap(new_stream('write', 'lines', { file: 'all.log' }))
 */
export function $tap<T>(branch: Branch<NoInfer<T>>, settings: TapSettings<T> = {}): Stream<T, T> {
  const { copy = false } = readSettings('$tap', settings, ['copy']);
  if (typeof copy !== 'boolean' && typeof copy !== 'function') {
    throw badArgument('$tap', 'copy', 'true, false or a function', copy);
  }
  const copier = copy === true ? deepCopy : copy || undefined;
  const side = adoptWritable('$tap', branch);
  side.drain();
  return streamOf(openTap(side, { name: '$tap' }, copier as ((item: unknown) => unknown) | undefined));
}

/** A stream that passes its items on, and to `side` as well. */
export function openTap(
  side: Station,
  traits: { name: string; isSink?: boolean },
  copy?: (item: unknown) => unknown,
): Station {
  return openStation({ ...traits, isKeeper: true }, (station) => {
    const { inbox, outbox } = station;
    const row = new Row(station, [side], { isFed: true, isRead: false });
    return {
      members: row.stations,
      get endsQuietly() {
        return side.below.length === 0;
      },
      work() {
        if (inbox.size > 0 && outbox.hasRoom() && (row.isRefusing || row.hasRoom())) {
          const batch = inbox.takeAll();
          if (!row.isRefusing)
            row.putAll(copy ? { ...batch, items: batch.items.map((item) => copy(item) ?? NULL) } : batch);
          outbox.putAll(batch);
        }
        if (side.isClosed && !side.isDone && !side.failure && !side.cause)
          throw prematureClose(side.traits.name);
        if (!station.isInputOver || inbox.size > 0) return false;
        row.end();
        // What the side stream is piped into belongs to the tap, unless it waits for the tap itself.
        const own = new Set(side.below.length > 0 ? downstream(station) : []);
        const beyond = downstream(side).filter((to) => !own.has(to));
        return row.awaitEnd() && awaitAll(beyond, isSettled, station.wake);
      },
      abort: () => row.abort(),
    };
  });
}
