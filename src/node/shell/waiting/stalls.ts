// Where items can stay for ever: before a reader that has not come, and before foreign code that takes nothing.
import { platform } from '#platform';
import { isUnread } from '../station/readers';
import type { Station } from '../station/station';
import { patienceOf } from '../station/terms';

/** Milliseconds without progress after which a foreign writable is given up on, unless `patience` says otherwise. */
const PATIENCE = 30_000;
/** The same for a listener that has paused, which unlike a writable need not ever mean to go on. */
const PATIENCE_WITH_PAUSE = 10_000;

/** What a foreign writable may tell. */
export interface ForeignSink {
  writableLength?: number;
  writableNeedDrain?: boolean;
  writableBuffer?: readonly unknown[];
}

/** How much a foreign writable has yet to write, as far as it tells. */
export function unwritten(stream: object): number {
  return (stream as ForeignSink).writableLength ?? 0;
}

/** Whether items wait for foreign code that the stream feeds. */
export function waitsForForeign(station: Station): boolean {
  const { stream, foreignReaders, worker, outbox, inbox, readers } = station;
  if (stream.destroyed || station.state.output === 'dropping') return false;
  if (foreignReaders.some((to) => unwritten(to.stream) > 0)) return true;
  // A foreign transform also stands still when its own readers do.
  if (worker.foreignTarget && outbox.hasRoom() && (worker.isBusy || inbox.size > 0)) return true;
  if (station.isIterated || station.isStopped || outbox.size + stream.readableLength === 0) return false;
  const isPaused = !stream.readableFlowing && !readers.some((to) => to.stream.writableNeedDrain);
  return isPaused && !isUnread(station);
}

/** Looks at streams again and again, to find those that will hold their items for ever. */
export class Stalls {
  private readonly seen = new Map<Station, { mark: string; since: number; patience?: number }>();

  /** Whether nobody reads it and it is full, or how many milliseconds foreign code has taken nothing for. */
  verdictOn(station: Station): 'unread' | number | undefined {
    if (!waitsForForeign(station)) {
      this.seen.delete(station);
      const isFull = station.outbox.size > 0 || !station.outbox.hasRoom();
      return isFull && !station.isHalted && !station.stream.destroyed && isUnread(station)
        ? 'unread'
        : undefined;
    }
    const { inbox, outbox, stream, foreignReaders, worker } = station;
    const writables = [...foreignReaders, ...(worker.foreignTarget ? [worker.foreignTarget] : [])].map(
      (to) => to.stream,
    );
    const mark = String([
      inbox.total - inbox.size,
      outbox.total,
      stream.readableLength,
      writables.map(unwritten),
    ]);
    const last = this.seen.get(station);
    const patience =
      last?.patience ?? patienceOf(station) ?? (writables.length > 0 ? PATIENCE : PATIENCE_WITH_PAUSE);
    if (last?.mark === mark) return platform.now() - last.since >= patience ? patience : undefined;
    this.seen.set(station, { mark, since: platform.now(), patience });
    return undefined;
  }
}
