// How items leave a station: as a batch to streams of ours, straight to a loop, or one by one through Node.
import { platform } from '#platform';
import { fault } from '../../../core/errors';
import { fail } from '../failure/raise';
import { MOST_WEIGHT } from '../station/pace';
import { isDiscarding } from '../station/readers';
import type { Station } from '../station/station';

const { read, push } = platform.Duplex.prototype;

/** Hands what waits in the outbox to the readers, as far as they take it, and sets how much room is left. */
export function deliver(station: Station): void {
  const { outbox, stream, port } = station;
  // A step that destroys its own stream may go on to send, and those items would follow a gap.
  if (stream.destroyed) return;
  if (outbox.size > 0 && station.shutReaders.length > 0) return failShutReaders(station);
  if (isDiscarding(station)) discard(station);
  else if (outbox.size > 0 && isOnLane(station)) handOver(station);
  else if (outbox.size > 0) pushSingly(station, station.quota);
  if (outbox.size === 0) {
    outbox.measure(ceilingOf(station));
    if (!port.isEndPushed && isEndDue(station)) {
      port.isEndPushed = true;
      push.call(stream, null);
      if (isDiscarding(station)) discard(station);
    }
  }
  measureRoom(station);
}

/** Gives up to `most` items to Node's side of the stream, one by one. */
export function pushSingly(station: Station, most: number): void {
  const { outbox, stream, taker } = station;
  // A loop takes from the outbox itself. Node's side gets only the item that answers its request.
  if (typeof taker === 'object' && isLoopAlone(station)) {
    if (outbox.size > 0 && taker.requests > 0 && stream.readableLength === 0) pushOne(station);
    return;
  }
  for (let left = most; outbox.size > 0 && freeWeight(station) > 0 && !stream.destroyed; left--) {
    // A reader may have changed things, so that the rest can take the lane or is to be discarded.
    if (left === 0 || (left < most && station.readers.length > 0 && isOnLane(station))) return station.wake();
    pushOne(station);
  }
}

/** Gives the next item to Node's side of the stream. */
export function pushOne({ outbox, stream, port }: Station): void {
  port.isPlainFlow = false;
  port.pushedWeight = outbox.weight / outbox.size;
  push.call(stream, outbox.take());
}

/** Sets how far the worker may work ahead of the readers. */
export function measureRoom(station: Station): void {
  const { outbox, stream } = station;
  if (station.failure) outbox.close();
  else if (stream.readableFlowing || isOnLane(station) || isDiscarding(station)) outbox.open();
  else if (station.isIterated && isLoopAlone(station)) outbox.open();
  else {
    const free = Math.max(1, stream.readableHighWaterMark - stream.readableLength);
    outbox.open(freeWeight(station), free);
  }
}

/** Whether nobody but the loop could see an item, so that it need not go through Node's buffer. */
export function isLoopAlone({ stream }: Station): boolean {
  const isAlone = stream.listenerCount('data') === 0 && stream.listenerCount('readable') <= 1;
  return isAlone && stream.readableObjectMode && stream.readableEncoding === null;
}

function isEndDue({ state, failure, stream }: Station): boolean {
  const isThrough = state.work === 'done' || state.work === 'pledged';
  return isThrough && state.input !== 'foreseen' && !failure && !stream.destroyed;
}

/** A reader that passes its items on clears them no faster than its own readers do. */
function ceilingOf({ readers }: Station): number {
  let ceiling = MOST_WEIGHT;
  for (const { inbox, outbox } of readers) {
    const passesOn = outbox.total > 0 && 2 * (outbox.total + outbox.size) >= inbox.total - inbox.size;
    if (passesOn && outbox.size > 0 && outbox.pace < ceiling) ceiling = outbox.pace;
  }
  return ceiling;
}

/** Whether only streams of ours are looking, so that nobody can tell a batch from single items. */
export function isOnLane({ stream, readers, traits }: Station): boolean {
  if (readers.length === 0 || stream.listenerCount('data') !== readers.length) return false;
  if (stream.listenerCount('readable') > 0) return false;
  if (stream.readableEncoding !== (traits.mode === 'text' ? 'utf8' : null)) return false;
  // A batch must not overtake what Node holds for a reader, nor slip past a cork, an end or an encoding.
  for (const { stream: to, port } of readers) {
    if (!to.destroyed && (to.writableLength + to.writableCorked > 0 || to.writableEnded || port.encoding))
      return false;
  }
  return true;
}

function handOver({ stream, readers, outbox }: Station): void {
  if (!stream.readableFlowing || stream.readableLength > 0) return;
  for (const to of readers)
    if (to.inbox.size > 0 || to.isHalted || to.gates > 0 || to.stream.destroyed) return;
  const batch = outbox.takeAll();
  for (const to of readers) {
    if (to.isRefusing) continue;
    to.inbox.accept(batch);
    to.wake();
  }
  for (const loan of batch.loans) loan.release();
}

function failShutReaders(from: Station): void {
  const fix = 'To merge sources, use $merge, or pipe them with { end: false } and call end() after the last.';
  for (const to of from.shutReaders.splice(0)) {
    const message = `write after end: it was ended while ${from.traits.name} still had items for it. ${fix}`;
    fail(to, fault('ERR_STREAM_WRITE_AFTER_END', to.traits.name, message));
  }
  from.wake();
}

function discard(station: Station): void {
  const { outbox, stream } = station;
  // Who calls `resume()` chooses to lose items, as in Node. A sink loses them unasked.
  const isUnasked = !stream.readableFlowing && station.state.output !== 'dropping';
  if (outbox.size + stream.readableLength > 0 && isUnasked) station.hasDiscarded = true;
  if (outbox.size > 0) for (const loan of outbox.takeAll().loans) loan.release();
  // Node emits 'end' only after a read.
  if (stream.readableLength > 0 || station.port.isEndPushed) while (read.call(stream) !== null);
}

/** The weight that Node's buffer can still take. In object mode Node itself counts only items. */
function freeWeight({ stream, port }: Station): number {
  const { readableLength: length, readableHighWaterMark: mark } = stream;
  if (!stream.readableObjectMode) return Math.max(length === 0 ? 1 : 0, mark - length);
  if (length === 0) return MOST_WEIGHT;
  return length < mark ? Math.max(0, MOST_WEIGHT - length * port.pushedWeight) | 0 : 0;
}
