import { platform } from '#platform';
import { fault, type SteamductError } from '../../core/errors';
import { asFailure } from '../../core/step/remit-async';
import { Failure } from './failure';
import { upstream } from './graph';
import { halt } from './halting';
import { offer } from './offer';
import type { Station } from './station';
import { refuse } from './stopping';

/** Faults in input that a parser or a check would not have raised, had it not worked ahead of its readers. */
const OF_THE_INPUT =
  /^ERR_(BAD_BYTES|TOO_LONG|NO_LINE_END|UNCLOSED_QUOTE|AMBIGUOUS_DELIMITER|BAD_ROW|BAD_JSON|UNBALANCED_REGION|UNEQUAL_LENGTH)$/;

/** The stream's own work has failed. What it sent before is first offered to its readers. */
export function fail(station: Station, thrown: unknown): void {
  const { stream, traits } = station;
  const failure = thrown instanceof Failure ? thrown : new Failure(asFailure(traits.name, thrown));
  if (stream.destroyed || station.failure) {
    // Work that was under way when the stream was closed may still fail. That is not a second error.
    if (station.isDone && !station.failure) failAtOnce(station, failure);
    return;
  }
  carry(station, failure);
  offer(station, () => {
    if (station.isStopped && isForgivable(station)) forgive(station, failure);
    else stream.destroy(failure.error as Error);
  });
}

/** Fails a stream without waiting for its readers. */
export function failAtOnce(station: Station, failure: Failure): void {
  const { stream } = station;
  if (station.failure) {
    // The chain below gets the first error only.
    if (station.failure !== failure) failure.isHeard = true;
    stream.destroy(station.failure.error as Error);
  } else if (!stream.destroyed) {
    carry(station, failure);
    stream.destroy(failure.error as Error);
  } else if (station.isDone) {
    // It ended well, but an error must not be lost because it comes late.
    station.failure = failure;
    failure.hold();
    platform.nextTick(() => {
      stream.emit('error', failure.error);
      if (station.isClosed) failure.release();
    });
  }
}

/** Closes a stream, with no error of its own, because of a failure below it or inside it. */
export function closeFor(station: Station, cause: Failure): void {
  if (station.stream.destroyed) return;
  if (station.failure && station.failure !== cause) station.failure.isHeard = true;
  blame(station, cause);
  station.stream.destroy();
}

/** Notes why a stream is going to be closed. It holds that failure until it has. */
export function blame(station: Station, cause: Failure): void {
  if (station.cause) return;
  station.cause = cause;
  if (station.isWatched) cause.isHeard = true;
  if (!station.isClosed) cause.hold();
}

/** Makes this the stream's failure, and halts the streams that it will close, so that no end hook runs. */
export function carry(station: Station, failure: Failure): void {
  // Of two failures that meet in one chain, only one is to surface.
  if (station.isHalted && !failure.isHeld) failure.isHeard = true;
  if (!failure.isHeld) for (const from of upstream(station)) if (from.failure) from.failure.isHeard = true;
  station.failure = failure;
  failure.hold();
  station.outbox.limit = 0;
  halt(station);
}

/** Whether the stream's failure counts for nothing if its readers turn out to want no more. */
export function isForgivable({ failure, traits }: Station): boolean {
  return !traits.isKeeper && OF_THE_INPUT.test(String((failure?.error as { code?: unknown })?.code));
}

/** The error for a stream that was closed before its end. */
export function prematureClose(name: string): SteamductError {
  const fix = 'To end a chain early without an error, use send.end() or $take.';
  return fault('ERR_STREAM_PREMATURE_CLOSE', name, `Premature close: it was closed before its end. ${fix}`);
}

function forgive(station: Station, failure: Failure): void {
  const { worker } = station;
  let isAborted = false;
  const aborting = Promise.resolve(worker.abort?.()).then(() => ((isAborted = true), station.wake()));
  station.worker = { work: () => isAborted, abort: () => aborting };
  failure.isHeard = true;
  failure.release();
  station.cause?.release();
  station.failure = station.cause = undefined;
  refuse(station);
  station.isHalted = false;
  for (const { from } of station.above) from.wake();
  station.wake();
}
