import { platform } from '#platform';
import type { Station } from '../station/station';
import { atDeadEnd } from './dead-end';

/** Milliseconds that a stream waits for its first reader before it warns. */
const PATIENCE = 5000;

/** The streams that may keep a script from its end, each with what cancels its timer, once it has one. */
const suspects = new Map<Station, (() => void) | undefined>();
let stopListening = () => {};

/** Looks after a turn at whether the stream waits for something that may never come. */
export function inspect(station: Station): void {
  const isUnread = waitsForFirstReader(station);
  if (!isUnread && station.worker.awaited === undefined) {
    // An asynchronous step stays on the list between its calls, to spare the work of listing it for each.
    if (suspects.size > 0 && (station.isDone || suspects.get(station))) forget(station);
    return;
  }
  if (suspects.size === 0) stopListening = atDeadEnd(beforeExit);
  if (suspects.get(station)) return;
  suspects.set(station, isUnread ? platform.after(PATIENCE, () => warnIfUnread(station), true) : undefined);
}

/** Takes a stream off the list. */
export function forget(station: Station): void {
  suspects.get(station)?.();
  if (suspects.delete(station) && suspects.size === 0) stopListening();
}

function waitsForFirstReader({ hadReader, isDrained, isStopped, isDone, outbox, stream }: Station): boolean {
  if (hadReader || isDrained || isStopped) return false;
  return isDone ? stream.listenerCount('end') + stream.listenerCount('close') > 0 : !outbox.hasRoom();
}

function warnIfUnread(station: Station): void {
  if (station.isDone || !waitsForFirstReader(station)) return;
  const fix = "End the chain with .pipe($('finish', …)), or give it to run.";
  platform.warn(
    `${station.traits.name} has waited five seconds for a reader, and its buffer is full. ${fix}`,
  );
}

function beforeExit(): void {
  const stations = [...suspects.keys()];
  const unread = stations.filter(waitsForFirstReader);
  for (const station of unread) {
    // Work in a later turn of the event loop brings another 'beforeExit'.
    platform.nextLoop(() => station.drain());
  }
  if (unread.length > 0) return;
  for (const station of stations) {
    const { awaited } = station.worker;
    forget(station);
    if (awaited === undefined) continue;
    platform.warn(
      `The process is exiting, but ${awaited} never called done, end or its callback, so its chain did not finish.`,
    );
  }
}
