import { platform } from '#platform';
import { copyOfBytes, isBytes } from '../../core/shapes';
import { isOverdue, nextQuota } from './clock';
import { measureRoom, pushSingly } from './delivery';
import type { Station } from './station';
import { answerWrite, work } from './turn';
import { BATCH_WEIGHT, estimate } from './weight';

/** Takes one item from Node's side. It is worked on at once, as a Transform would. */
export function receive(station: Station, item: unknown, callback: () => void): void {
  const { inbox, outbox } = station;
  if (!station.isRefusing) inbox.add(item);
  station.heldWrite = callback;
  if (station.isTurning || (--station.writesLeft < 0 && isTimeForBreak(station))) return station.wake();
  station.isTurning = true;
  try {
    if (!outbox.hasRoom()) measureRoom(station);
    work(station);
    passOutput(station);
  } finally {
    station.isTurning = false;
  }
  if (inbox.size > 0) station.wake();
  answerWrite(station);
}

/** After a write that was taken at once: whether the writer should wait, for a 'drain' after timers and I/O. */
export function callsForBreak(station: Station): boolean {
  if (--station.writesLeft >= 0 || !isTimeForBreak(station)) return false;
  const { stream } = station;
  const state = writableStateOf(station);
  state.needDrain = true;
  platform.nextLoop(() => {
    // If writes have come in the meantime, Node emits it after those.
    if (!state.needDrain || stream.writableLength > 0 || !stream.writable) return;
    state.needDrain = false;
    stream.emit('drain');
  });
  return true;
}

/** The callback of a `write`. */
export type Answer = (error?: unknown) => void;

/** Whether the writes that wait are heavy. Node counts only how many they are, so it is told to emit 'drain'. */
export function isWeighedDown(station: Station, item: unknown): boolean {
  const { stream } = station;
  if (stream.writableLength === 0 || stream.writableLength * estimate(item) < BATCH_WEIGHT) return false;
  writableStateOf(station).needDrain = true;
  return true;
}

/** Who writes with a callback may reuse the buffer after it, as with Node's files, while copies are under way. */
export function detached(item: unknown): unknown {
  return isBytes(item) ? copyOfBytes(item) : item;
}

/** Holds the callback of a write back until the item is written, where the worker can tell. */
export function confirming({ worker }: Station, answer: Answer): Answer {
  return (error) => (error || !worker.afterFlush ? answer(error) : worker.afterFlush(answer));
}

function writableStateOf({ stream }: Station): { needDrain: boolean } {
  return (stream as unknown as { _writableState: { needDrain: boolean } })._writableState;
}

/** Hands on what a write has brought out, at once if a foreign reader is waiting. */
export function passOutput(station: Station): void {
  const { stream, outbox, readers } = station;
  if (readers.length === 0 && stream.readableFlowing) {
    pushSingly(station, station.quota);
    if (outbox.size === 0 && stream.readableFlowing) return;
  } else if (readers.length === 0 && !station.isDrained) pushSingly(station, Infinity);
  // Items for the lane, or for a sink to discard, gather until the next tick.
  if (readers.length === 0) measureRoom(station);
  station.wake();
}

/** Keeps an endless foreign source from starving the event loop. The clock is too dear to read for each item. */
function isTimeForBreak(station: Station): boolean {
  const now = platform.now();
  station.writesLeft = station.writeQuota = nextQuota(station.writeQuota, now - station.writesSince);
  station.writesSince = now;
  return isOverdue(now);
}
