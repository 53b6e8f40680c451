import { fault, type SteamductError } from '../../../core/errors';
import type { Station } from './station';

/** Whether anything but a stream of ours takes this one's items: a foreign stream, a listener or a loop. */
export function hasForeignReader({ stream, readers, taker }: Station): boolean {
  if (taker) return true;
  return stream.listenerCount('data') > readers.length || stream.listenerCount('readable') > 0;
}

/** Whether anything takes this stream's items. */
export function hasReader(station: Station): boolean {
  return station.readers.length > 0 || hasForeignReader(station);
}

/** Whether its output goes nowhere now. */
export function isDiscarding(station: Station): boolean {
  if (station.isStopped || station.state.output === 'dropping') return true;
  return (station.isDrained || station.stream.readableFlowing === true) && !hasReader(station);
}

/** Whether its output has nowhere to go until a reader comes. */
export function isUnread(station: Station): boolean {
  return !hasReader(station) && !isDiscarding(station);
}

/** Notes that a reader has come. */
export function welcomeReader(station: Station): void {
  station.noteReaders('greet');
  station.wake();
}

/** The error for a reader that comes when items are gone. */
export function lateReader({ traits, isStopped }: Station): SteamductError {
  const why = isStopped ? 'it was stopped by the readers it had' : 'it ran with nobody reading it';
  const fix = 'Attach every reader in the same tick in which the chain is built.';
  return fault('ERR_LATE_READER', traits.name, `a reader came after items were discarded: ${why}. ${fix}`);
}

/** Takes off a reader that has gone away. The others read on. */
export function letGo(station: Station, destination: NodeJS.WritableStream): void {
  const { stream } = station;
  // Node would go on waiting for a 'drain' of the closed stream, and pauses though a 'data' listener remains.
  const { _readableState: state } = stream as unknown as { _readableState: { awaitDrainWriters: unknown } };
  const awaited = state.awaitDrainWriters as { delete?(writer: unknown): boolean; size?: number } | null;
  const wasAwaited = awaited === destination || awaited?.delete?.(destination) === true;
  const isHeldUp = stream.readableFlowing === false && (!wasAwaited || (awaited?.size ?? 0) > 0);
  stream.unpipe(destination);
  station.noteReaders('lose');
  if (!isHeldUp && stream.listenerCount('data') > 0) stream.resume();
}
