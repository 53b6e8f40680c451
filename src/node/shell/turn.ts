import { platform } from '#platform';
import { nextQuota } from './clock';
import { deliver } from './delivery';
import { fail } from './failing';
import { goOnIfSpared } from './halting';
import type { Station } from './station';
import { refuse, stopIfUnwanted } from './stopping';
import { inspect } from './watchdog';

/** A turn that the stream has asked for. It is timed, so that slow steps get fewer items at once. */
export function takeDueTurn(station: Station): void {
  const start = platform.now();
  const before = station.inbox.total + station.outbox.total - station.inbox.size;
  takeTurn(station);
  const moved = station.inbox.total + station.outbox.total - station.inbox.size - before;
  const next = nextQuota(station.quota, platform.now() - start);
  // An idle turn tells nothing about how fast the items go.
  if (next < station.quota || moved >= station.quota || station.isDue) station.quota = next;
  if (!station.stream.destroyed) inspect(station);
  station.notify();
}

/** Does what can be done now: delivers, works, delivers again, and answers those who wait for room. */
export function takeTurn(station: Station): void {
  if (station.isTurning) return station.wake();
  if (station.stream.destroyed) return;
  const { outbox } = station;
  station.isTurning = true;
  try {
    goOnIfSpared(station);
    stopIfUnwanted(station);
    deliver(station);
    work(station);
    const wasFull = !outbox.hasRoom();
    deliver(station);
    if (wasFull && outbox.hasRoom()) station.wake();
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
  station.isDone = true;
  refuse(station);
  station.wake();
}

function askForMore(station: Station): void {
  const { inbox, above, heldEnd } = station;
  if (inbox.size > 0 || station.stream.destroyed) return;
  // The source that is woken first gets in first, so they take turns.
  if (above.length > 1) station.above = [...above.slice(1), above[0]];
  for (const { from } of above) if (from.outbox.size > 0) from.wake();
  answerWrite(station);
  if (heldEnd && station.isDone) {
    station.heldEnd = undefined;
    heldEnd();
  }
}

/** Lets Node go on with the next write, once there is room for it. */
export function answerWrite(station: Station): void {
  const { heldWrite } = station;
  if (!heldWrite || station.inbox.size > 0 || !(station.outbox.hasRoom() || station.isRefusing)) return;
  station.heldWrite = undefined;
  heldWrite();
}
