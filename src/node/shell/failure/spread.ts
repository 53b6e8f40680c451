// A failure's last step: the stream closes, and the failure goes down each link and closes what is above.
import { Failure } from '../station/failure';
import { unlink, upstream } from '../station/graph';
import { hasForeignReader, letGo } from '../station/readers';
import type { Station } from '../station/station';
import { awaitCleanUp, HURRY } from '../waiting/clean-up';
import { forget } from '../waiting/watchdog';
import { closeFor, fail, failAtOnce, prematureClose, take } from './raise';

/** The stream is being destroyed: aborts unfinished work, then calls back with the error to emit. */
export function destroy(station: Station, error: unknown, callback: (error: Error | null) => void): void {
  if (error && !station.failure) take(station, new Failure(error));
  const { inbox, outbox, failure, port, worker } = station;
  const { heldWrite } = port;
  const finish = () => callback((failure?.error as Error | undefined) ?? null);
  inbox.clear();
  outbox.takeAll();
  outbox.close();
  port.heldWrite = port.heldEnd = undefined;
  port.isPlainFlow = false;
  station.stream.emit(HURRY);
  const aborting = station.isDone ? undefined : worker.abort?.();
  // Streams inside it, generators and foreign streams tell of their own delay.
  const isOwn = !worker.members && !worker.sideSource && !worker.cleanUp;
  if (aborting)
    (isOwn ? awaitCleanUp(station, aborting, { doing: 'is closing' }) : aborting).then(finish, finish);
  else finish();
  station.notify();
  // Node fails the writes behind this one only once it has an answer.
  heldWrite?.(failure?.error ?? prematureClose(station.traits.name));
}

/** Emits the stream's error by `emit`, passes it down, and closes what only this stream read. */
export function announce(station: Station, failure: Failure, emit: () => void): void {
  const { stream, host, traits } = station;
  const sources = detach(station);
  // `.pipe()` leaves listeners that only throw the error on. With the sources detached, those are gone.
  if (station.isWatched || stream.listenerCount('error') > 0) failure.hear();
  try {
    if (stream.listenerCount('error') === 0) stream.once('error', () => {});
    emit();
  } finally {
    for (const { to, ends } of station.below) {
      // As in Node, a stream that takes several sources outlives one of them, unless the error would be lost.
      if (ends || !failure.isHeard) failAtOnce(to, failure);
      else unlink(station, to);
    }
    if (host && !traits.isSource) failHost(host, failure);
    for (const from of sources) closeAbove(from, failure);
  }
}

/** The stream has closed. If that is before its end, those below get an error. */
export function afterClose(station: Station): void {
  const { stream, failure, cause, traits } = station;
  station.close();
  forget(station);
  if (cause) for (const from of detach(station)) closeAbove(from, cause);
  for (const { from } of station.above) if (from.readers.includes(station)) letGo(from, stream);
  if (!failure && !stream.readableEnded) {
    const cut = cause ?? new Failure(prematureClose(traits.name));
    for (const { to, ends } of station.below) {
      if (!ends || to.stream.destroyed) continue;
      if (to.isRefusing && !traits.isKeeper) to.stream.end();
      else failAtOnce(to, cut);
    }
  }
  station.notify();
  failure?.release();
  cause?.release();
}

/** A reader of `start` has failed. Closes `start`, unless another branch still reads it. */
export function closeAbove(start: Station, cause: Failure): void {
  const due = [start];
  for (const station of due) {
    const { below, stream, host } = station;
    if (below.length > 0 || hasForeignReader(station)) continue;
    if (host) failHost(host, cause);
    if (station.failure !== cause) station.failure?.hear();
    if (!stream.destroyed) closeFor(station, cause);
    else if (!station.isClosed) station.blame(cause);
    // A stream that has ended early may still have a write at work above it.
    else due.push(...detach(station));
  }
}

/** Takes a stream off its sources, and gives those that are ours. */
function detach(station: Station): Station[] {
  const { stream, foreignSources } = station;
  const sources = station.above.map((link) => link.from);
  for (const source of foreignSources) (source as { unpipe?(to: unknown): unknown }).unpipe?.(stream);
  station.formerSources.push(...sources);
  for (const from of sources) {
    if (from.readers.includes(station)) letGo(from, stream);
    unlink(from, station);
  }
  return sources;
}

function failHost(host: Station, failure: Failure): void {
  const first = host.failure ?? host.cause;
  if (first && first !== failure) failure.hear();
  if (first) return void (failure.isAbrupt && host.failure && failAtOnce(host, failure));
  if (!host.stream.destroyed) host.blame(failure);
  // One that was waiting in the line above is not going to get through.
  for (const from of upstream(host)) if (from.failure !== failure) from.failure?.hear();
  fail(host, failure);
}
