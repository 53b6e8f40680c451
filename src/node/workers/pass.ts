import { openStation, type Station, type Traits } from '../shell';

/** A stream that passes whole batches on. */
export function openPass(traits: Traits): Station {
  return openStation({ isSync: true, ...traits }, (station) => ({
    endsQuietly: true,
    work: () => passOn(station),
  }));
}

/** Moves the input to the output if there is room, and tells whether that was the last of it. */
export function passOn({ inbox, outbox, isInputOver, isRefusing }: Station): boolean {
  if (inbox.size > 0 && outbox.hasRoom()) {
    const batch = inbox.takeAll();
    outbox.putAll(batch);
    outbox.keepLoans(batch.loans);
  }
  return isRefusing || (isInputOver && inbox.size === 0);
}
