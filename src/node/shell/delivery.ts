import { platform } from '#platform';
import { fault } from '../../core/errors';
import { fail } from './failing';
import { isDiscarding } from './readers';
import type { Station } from './station';
import { BATCH_WEIGHT, ITEM_WEIGHT } from './weight';

const { read } = platform.Duplex.prototype;

/** Hands what waits in the outbox to the readers, as far as they take it, and sets how much room is left. */
export function deliver(station: Station): void {
  const { outbox, stream } = station;
  // A step that destroys its own stream may go on to send, and those items would follow a gap.
  if (stream.destroyed) return;
  if (outbox.size > 0 && station.shutReaders.length > 0) return failShutReaders(station);
  if (isDiscarding(station)) discard(station);
  else if (outbox.size > 0 && isOnLane(station)) handOver(station);
  else pushSingly(station, station.quota);
  if (station.isDone && outbox.size === 0 && !station.isEndPushed && !station.failure && !stream.destroyed) {
    station.isEndPushed = true;
    stream.push(null);
    if (isDiscarding(station)) discard(station);
  }
  measureRoom(station);
}

/** Gives up to `most` items to Node's side of the stream, one by one. */
export function pushSingly(station: Station, most: number): void {
  const { outbox, stream } = station;
  for (let left = most; outbox.size > 0 && freeWeight(station) > 0 && !stream.destroyed; left--) {
    // A reader may have changed things, so that the rest can take the lane or is to be discarded.
    if (left === 0 || (left < most && station.readers.length > 0 && isOnLane(station))) return station.wake();
    station.isPlainFlow = false;
    station.pushedWeight = outbox.weight / outbox.size;
    stream.push(outbox.take());
  }
}

/** Sets how far the worker may work ahead of the readers. */
export function measureRoom(station: Station): void {
  const { outbox, stream, traits } = station;
  if (station.failure) outbox.limit = 0;
  else if (stream.readableFlowing || station.isStopped || isOnLane(station) || isDiscarding(station)) {
    const { highWaterMark } = traits;
    outbox.limit = highWaterMark === undefined ? BATCH_WEIGHT : Math.max(1, highWaterMark) * ITEM_WEIGHT;
  } else outbox.limit = freeWeight(station);
}

/** Whether only streams of ours are looking, so that nobody can tell a batch from single items. */
function isOnLane({ stream, readers, traits }: Station): boolean {
  if (readers.length === 0 || stream.listenerCount('data') !== readers.length) return false;
  if (stream.listenerCount('readable') > 0) return false;
  if (stream.readableEncoding !== (traits.mode === 'text' ? 'utf8' : null)) return false;
  // A batch must not overtake what Node holds for a reader, nor slip past a cork or an end.
  return readers.every(
    ({ stream: to }) => to.destroyed || (to.writableLength + to.writableCorked === 0 && !to.writableEnded),
  );
}

function handOver({ stream, readers, outbox }: Station): void {
  if (!stream.readableFlowing || stream.readableLength > 0) return;
  if (readers.some((to) => to.inbox.size > 0 || to.isHalted || to.stream.destroyed)) return;
  const batch = outbox.takeAll();
  for (const to of readers) {
    if (to.isRefusing) continue;
    to.inbox.accept(batch);
    to.wake();
  }
  for (const loan of batch.loans) loan.release();
}

function failShutReaders(from: Station): void {
  const fix = 'To merge sources, pipe them with { end: false } and call end() after the last.';
  for (const to of from.shutReaders.splice(0)) {
    const message = `write after end: it was ended while ${from.traits.name} still had items for it. ${fix}`;
    fail(to, fault('ERR_STREAM_WRITE_AFTER_END', to.traits.name, message));
  }
  from.wake();
}

function discard(station: Station): void {
  const { outbox, stream } = station;
  // Who calls `resume()` chooses to lose items, as in Node. A sink loses them unasked.
  if (outbox.size + stream.readableLength > 0 && !stream.readableFlowing) station.hasDiscarded = true;
  if (outbox.size > 0) for (const loan of outbox.takeAll().loans) loan.release();
  while (read.call(stream) !== null);
}

/** The weight that Node's buffer can still take. In object mode Node itself counts only items. */
function freeWeight({ stream, pushedWeight }: Station): number {
  const { readableLength: length, readableHighWaterMark: mark } = stream;
  if (!stream.readableObjectMode) return Math.max(length === 0 ? 1 : 0, mark - length);
  if (length === 0) return Math.max(1, mark) * ITEM_WEIGHT;
  return Math.max(0, Math.min((mark - length) * ITEM_WEIGHT, BATCH_WEIGHT - length * pushedWeight));
}
