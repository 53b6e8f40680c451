// When items may go past the usual way, since nobody could tell.
import { hasForeignReader } from '../station/readers';
import type { Station } from '../station/station';
import { isOnLane } from './delivery';

/** Whether a stream is well, at rest, and holds no item. */
export function isClear({ state, inbox, outbox, gates, isTurning, stream }: Station): boolean {
  const isIdle = inbox.size + outbox.size + gates === 0 && !isTurning;
  return isIdle && state.input === 'open' && state.health === 'well' && !stream.destroyed;
}

/** Whether a stream's next item would go at once to this reader, and be seen by nobody else. */
export function leadsOnlyTo(from: Station, to: Station): boolean {
  const { readers, stream } = from;
  if (readers.length !== 1 || readers[0] !== to) return false;
  return stream.readableFlowing === true && stream.readableLength === 0 && isOnLane(from);
}

/** Whether a sink's output reaches nobody, now or later: a reader that comes after a discard gets an error. */
export function isUnseen(sink: Station): boolean {
  const { readers } = sink;
  if (hasForeignReader(sink)) return false;
  // Until its first turn, readers are still being attached.
  if (readers.length === 0) return sink.hasDiscarded || (sink.isDrained && !sink.isDue);
  return readers.every((to) => to.traits.isPassive && isUnseen(to));
}

/** Counts items that such a sink has kept as having gone through it. */
export function countAsPassed(sink: Station, count: number): void {
  const { inbox, outbox, readers } = sink;
  sink.hasDiscarded ||= readers.length === 0 && !sink.stream.readableFlowing;
  inbox.total += count;
  outbox.total += count;
  for (const to of readers) countAsPassed(to, count);
}
