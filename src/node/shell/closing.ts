import { patiently } from './clock';
import { blame, carry, closeFor, fail, failAtOnce, prematureClose } from './failing';
import { Failure } from './failure';
import { unlink } from './graph';
import { hasForeignReader, letGo } from './readers';
import type { Station } from './station';
import { forget } from './watchdog';

/** The stream is being destroyed: aborts unfinished work, then calls back with the error to emit. */
export function destroy(station: Station, error: unknown, callback: (error: Error | null) => void): void {
  if (error && !station.failure) carry(station, new Failure(error));
  const { inbox, outbox, failure, heldWrite } = station;
  const finish = () => callback((failure?.error as Error | undefined) ?? null);
  inbox.clear();
  outbox.takeAll();
  outbox.limit = 0;
  station.heldWrite = station.heldEnd = undefined;
  const aborting = station.isDone ? undefined : station.worker.abort?.();
  if (aborting) void patiently(aborting).then(finish);
  else finish();
  // Node fails the writes behind this one only once it has an answer.
  heldWrite?.(failure?.error ?? prematureClose(station.traits.name));
}

/** Emits the stream's error by `emit`, passes it down, and closes what only this stream read. */
export function announce(station: Station, failure: Failure, emit: () => void): void {
  const { stream, host, traits } = station;
  const sources = detach(station);
  // `.pipe()` leaves listeners that only throw the error on. With the sources detached, those are gone.
  if (station.isWatched || stream.listenerCount('error') > 0) failure.isHeard = true;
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
  station.isClosed = true;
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
    if (!stream.destroyed) closeFor(station, cause);
    else if (!station.isClosed) blame(station, cause);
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
  if (first && first !== failure) failure.isHeard = true;
  if (first) return;
  if (!host.stream.destroyed) blame(host, failure);
  fail(host, failure);
}
