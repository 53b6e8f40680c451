import { hasForeignReader } from './readers';
import type { Station } from './station';

/** The stream wants no more input. Those above it will see that on their next turn. */
export function refuse(station: Station): void {
  if (station.isRefusing) return;
  station.isRefusing = true;
  station.hasEndedEarly = !station.isInputOver || station.inbox.size > 0;
  station.inbox.clear();
  for (const { from } of station.above) from.wake();
  station.wake();
}

/** Stops a stream whose readers have all had enough or gone away, and passes the stop on. */
export function stopIfUnwanted(station: Station): void {
  const { readers, stream, traits, worker } = station;
  const isUnwanted = readers.length === 0 ? station.hasLostReader : readers.every(hasHadEnough);
  if (!isUnwanted || station.isStopped || stream.readableEnded || hasForeignReader(station)) return;
  station.isStopped = true;
  station.isAbandoned = readers.every((to) => to.isAbandoned);
  if (!station.isDone || station.outbox.size > 0) station.hasDiscarded = true;
  // A stream with members refuses when they do.
  if (!traits.isKeeper && !worker.members) refuse(station);
}

/** One whose input was ended by another source refuses too, but items for it would be lost, not unwanted. */
function hasHadEnough({ isRefusing, hasEndedEarly, isStopped }: Station): boolean {
  return isRefusing && (hasEndedEarly || isStopped);
}
