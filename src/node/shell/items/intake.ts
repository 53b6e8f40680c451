// How items come in from Node's side, one at a time.
import { platform } from '#platform';
import { copyOfBytes, isBytes } from '../../../core/shapes';
import { NULL } from '../../../core/symbols';
import { isOverdue, nextQuota } from '../station/clock';
import { MOST_WEIGHT, weightOf } from '../station/pace';
import type { Station } from '../station/station';
import { answerWrite } from './answers';
import { measureRoom, pushSingly } from './delivery';
import { work } from './turn';

const PLAIN = /^(utf-?8|buffer)$/i;

/** Takes one item. It is worked on at once, as a Transform would. */
export function receive(
  station: Station,
  item: unknown,
  encoding: BufferEncoding | undefined,
  callback: () => void,
): void {
  const { inbox, outbox, port } = station;
  if (!station.isRefusing) {
    // Object mode leaves the encoding of `write('ff', 'hex')` to us.
    if (typeof item !== 'string' || !encoding || PLAIN.test(encoding)) inbox.add(item ?? NULL);
    else if (takesBytes(station)) inbox.add(platform.Buffer.from(item, encoding));
    else inbox.add(item, encoding);
  }
  port.heldWrite = callback;
  port.heldReceipt = port.receipts.length > 0 ? port.receipts.shift() : undefined;
  if (station.isTurning || (--port.writesLeft < 0 && isTimeForBreak(station) && mayBeEndless(station)))
    return station.wake();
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
  if (--station.port.writesLeft >= 0 || !isTimeForBreak(station)) return false;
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

/** Whether the writes that wait are heavy. Node counts only how many they are, so it is told to emit 'drain'. */
export function isWeighedDown(station: Station, item: unknown): boolean {
  const { stream } = station;
  if (stream.writableLength === 0 || stream.writableLength * weightOf(item) < MOST_WEIGHT) return false;
  writableStateOf(station).needDrain = true;
  return true;
}

/**
 * Who writes bytes to a file by hand may fill the buffer again after the callback or 'drain', as with Node's files,
 * while the streams below still hold the item. So a keeper gets a copy. A piped source never does that.
 */
export function detached(station: Station, item: unknown, hasCallback: boolean): unknown {
  const isByHand = hasCallback || station.foreignSources.size + station.above.length === 0;
  return station.traits.isKeeper && isByHand && isBytes(item) ? copyOfBytes(item) : item;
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

/** Who both writes and reads by hand has a loop of their own, and expects each item at once. */
function mayBeEndless({ stream, foreignSources, isDrained }: Station): boolean {
  return foreignSources.size > 0 || stream.readableFlowing === true || isDrained;
}

function takesBytes({ worker, traits }: Station): boolean {
  if (worker.takesBytes !== undefined || traits.isKeeper) return worker.takesBytes ?? true;
  const first = worker.members?.[1];
  return first !== undefined && takesBytes(first);
}

function writableStateOf({ stream }: Station): { needDrain: boolean } {
  return (stream as unknown as { _writableState: { needDrain: boolean } })._writableState;
}

/** Keeps an endless foreign source from starving the event loop. The clock is too dear to read for each item. */
function isTimeForBreak({ port }: Station): boolean {
  const now = platform.now();
  port.writesLeft = port.writeQuota = nextQuota(port.writeQuota, now - port.writesSince);
  port.writesSince = now;
  return isOverdue(now);
}
