import { stopIfUnwanted } from '../early-end/stop';
import { goOnIfSpared } from '../failure/halt';
import { fail } from '../failure/raise';
import { look, nextQuota } from '../station/clock';
import type { Station } from '../station/station';
import { inspect } from '../waiting/watchdog';
import { answerWrite } from './answers';
import { deliver } from './delivery';

/** The quota of a stream whose first item took less than `QUICK` milliseconds. */
const OPENING = 16;
const QUICK = 0.1;

/** A turn that the stream has asked for. It is timed, so that slow steps get fewer items at once. */
export function takeDueTurn(station: Station): void {
  const { inbox, outbox, traits } = station;
  const mayWork =
    !station.isDone && (inbox.size > 0 || traits.isSource || station.isInputOver || inbox.total > 0);
  const start = mayWork ? look() : undefined;
  const before = inbox.total + outbox.total - inbox.size;
  takeTurn(station, start);
  const moved = inbox.total + outbox.total - inbox.size - before;
  // An idle turn tells nothing about how fast the items go.
  if (start !== undefined && (moved > 0 || station.isDue) && !station.isDone) {
    const next = nextQuota(station.quota, look() - start);
    if (next < station.quota || moved >= station.quota || station.isDue) station.quota = next;
  }
  if (!station.stream.destroyed) inspect(station);
  station.notify();
}

/** Does what can be done now: delivers, works, delivers again, and answers those who wait for room. */
export function takeTurn(station: Station, start?: number): void {
  if (station.isTurning) return station.wake();
  if (station.stream.destroyed) return;
  const { outbox } = station;
  station.isTurning = true;
  try {
    goOnIfSpared(station);
    stopIfUnwanted(station);
    deliver(station);
    if (!station.isDone) {
      work(station);
      const hasMore = station.inbox.size > 0 || (station.traits.isSource && outbox.size > 0);
      if (station.quota === 1 && hasMore && start !== undefined && look() - start < QUICK) {
        station.quota = OPENING;
        work(station);
      }
      const wasFull = !outbox.hasRoom();
      if (outbox.size > 0 || station.isDone || wasFull || station.state.work === 'pledged') deliver(station);
      if (wasFull && outbox.hasRoom()) station.wake();
    }
  } finally {
    station.isTurning = false;
  }
  askForMore(station);
}

/** Lets the worker work, and notes how that went. */
export function work(station: Station): void {
  if (station.isDone || station.isHalted || station.stream.destroyed) return;
  try {
    if (!station.worker.work(station.quota) || station.failure || station.stream.destroyed) return;
  } catch (error) {
    return fail(station, error);
  }
  station.advance('finish');
}

function askForMore(station: Station): void {
  const { inbox, above, port } = station;
  if (inbox.size > 0 || station.stream.destroyed) return;
  // The source that is woken first gets in first, so they take turns.
  if (above.length > 1) station.above = [...above.slice(1), above[0]];
  // One that wants no more may be waiting for its source to end, and the two would wake each other for ever.
  if (!station.isRefusing) for (const { from } of above) if (from.outbox.size > 0) from.wake();
  answerWrite(station);
  const { heldEnd } = port;
  if (heldEnd && station.isDone) {
    port.heldEnd = undefined;
    heldEnd();
  }
}
