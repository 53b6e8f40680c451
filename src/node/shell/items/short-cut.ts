// One item from a foreign writer to a foreign listener, past Node's bookkeeping on both sides.
import type { Station } from '../station/station';
import { passOutput } from './intake';

/** Works on an item now, if its write would be complete at once and give true. */
export function tryAtOnce(station: Station, item: unknown): boolean {
  const { inbox, outbox, worker } = station;
  const { input, health } = station.state;
  if (station.isTurning || input !== 'open' || health !== 'well' || station.gates > 0) return false;
  if (inbox.size > 0 || !outbox.hasRoom() || !worker.takeAtOnce) return false;
  if (!station.port.isPlainFlow && !checkFlow(station)) return false;
  station.isTurning = true;
  try {
    if (!worker.takeAtOnce(item)) return false;
    inbox.total++;
    if (!callListener(station)) passOutput(station);
    return true;
  } finally {
    station.isTurning = false;
  }
}

/** Whether Node would let an item in and out now. To ask this for each item costs a tenth of its time. */
function checkFlow(station: Station): boolean {
  const { stream, readers } = station;
  if (!stream.readableFlowing || !stream.writable || station.port.encoding) return false;
  if (stream.writableLength > 0 || stream.writableCorked > 0) return false;
  // The first item goes through Node, which notes that the stream has been read.
  const isBare = stream.readableDidRead && stream.readableLength === 0 && stream.readableEncoding === null;
  station.port.isPlainFlow = isBare && readers.length === 0;
  return true;
}

/** What `push` comes to for one item and one listener, at half the cost. False if anything is left to do. */
function callListener(station: Station): boolean {
  const { stream, outbox } = station;
  const listener = (stream as unknown as { _events: { data?: unknown } })._events.data;
  if (!station.port.isPlainFlow || outbox.size !== 1 || typeof listener !== 'function') return false;
  listener.call(stream, outbox.take());
  return station.port.isPlainFlow && (outbox.size as number) === 0;
}
