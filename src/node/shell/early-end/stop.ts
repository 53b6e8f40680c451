import { allUpstream } from '../station/graph';
import { hasForeignReader } from '../station/readers';
import type { Station } from '../station/station';

/** The stream wants no more input. Those above it will see that on their next turn. */
export function refuse(station: Station): void {
  station.refuse();
}

/** Stops a stream whose readers have all had enough or gone away, and passes the stop on. */
export function stopIfUnwanted(station: Station): void {
  const { readers, stream, traits, worker } = station;
  const isUnwanted = readers.length === 0 ? station.state.output === 'left' : readers.every(hasHadEnough);
  if (
    !isUnwanted ||
    station.losses > 0 ||
    station.isStopped ||
    stream.readableEnded ||
    hasForeignReader(station)
  )
    return;
  station.noteReaders(readers.every((to) => to.state.output === 'abandoned') ? 'abandon' : 'stop');
  if (!station.isDone || station.outbox.size > 0) station.hasDiscarded = true;
  // A stream with members refuses when they do.
  if (!traits.isKeeper && !worker.members) station.refuse();
}

/** The streams above this one that serve it alone, or did: as far as a keeper, and as far as no other branch reads. */
export function servingOnly(last: Station): Station[] {
  const isOurs = (from: Station) => !from.traits.isKeeper && (from.isStopped || from.isDone || from.isHalted);
  return allUpstream(last, (from) => !isOurs(from)).filter((from) => isOurs(from) || from.failure);
}

/** One whose input was ended by another source refuses too, but items for it would be lost, not unwanted. */
function hasHadEnough({ isRefusing, hasEndedEarly, isStopped }: Station): boolean {
  return isRefusing && (hasEndedEarly || isStopped);
}
