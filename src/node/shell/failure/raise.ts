// Where a failure begins. From here it goes through halt.ts and offer.ts, and when the stream is destroyed, spread.ts.
import { platform } from '#platform';
import { fault, isInputFault, type SteamductError } from '../../../core/errors';
import { asFailure } from '../../../core/step/remit-async';
import { Failure } from '../station/failure';
import { upstream } from '../station/graph';
import type { Station } from '../station/station';
import { haltAbove } from './halt';
import { offer } from './offer';

/** The stream's own work has failed. What it sent before reaches the end of the chain first. */
export function fail(station: Station, thrown: unknown): void {
  const { stream, traits } = station;
  const failure = Failure.is(thrown) ? thrown : new Failure(asFailure(traits.name, thrown), true);
  if (stream.destroyed || station.failure) {
    // Work that was under way when the stream was closed may still fail. That is not a second error.
    if (station.isDone && !station.failure) failAtOnce(station, failure);
    return;
  }
  if (failure.isAbrupt) return failAtOnce(station, failure);
  take(station, failure);
  offer(station, isForgivable(station), (isWhole) => {
    if (isWhole && station.isStopped && isForgivable(station)) forgive(station);
    else stream.destroy(failure.error as Error);
  });
}

/** Fails a stream without waiting for its readers. */
export function failAtOnce(station: Station, failure: Failure): void {
  const { stream } = station;
  if (station.failure) {
    // The chain below gets the first error only.
    if (station.failure !== failure) failure.hear();
    if (failure.isAbrupt) station.failure.hurry();
    stream.destroy(station.failure.error as Error);
  } else if (!stream.destroyed) {
    take(station, failure);
    stream.destroy(failure.error as Error);
  } else if (station.isDone) {
    // It ended well, but an error must not be lost because it comes late.
    station.carry(failure);
    platform.nextTick(() => {
      stream.emit('error', failure.error);
      if (station.isClosed) failure.release();
    });
  }
}

/** Closes a stream, with no error of its own, because of a failure below it or inside it. */
export function closeFor(station: Station, cause: Failure): void {
  if (station.stream.destroyed) return;
  if (station.failure && station.failure !== cause) station.failure.hear();
  station.blame(cause);
  station.stream.destroy();
}

/** Makes this the stream's failure, and halts the streams that it will close. */
export function take(station: Station, failure: Failure): void {
  // Of two failures that meet in one chain, only one is to surface.
  if (station.isHalted && !failure.isHeld) failure.hear();
  if (!failure.isHeld) for (const from of upstream(station)) from.failure?.hear();
  station.carry(failure);
  haltAbove(station);
}

/** Whether the stream's failure counts for nothing if its readers turn out to want no more. */
export function isForgivable({ failure, traits }: Station): boolean {
  return !traits.isKeeper && isInputFault(failure?.error);
}

/** The error for a stream that was closed before its end. */
export function prematureClose(name: string): SteamductError {
  const fix = 'To end a chain early without an error, use send.end() or $take.';
  return fault('ERR_STREAM_PREMATURE_CLOSE', name, `Premature close: it was closed before its end. ${fix}`);
}

function forgive(station: Station): void {
  let isAborted = false;
  const aborting = Promise.resolve(station.worker.abort?.()).then(() => ((isAborted = true), station.wake()));
  station.forgive({ work: () => isAborted, abort: () => aborting });
}
