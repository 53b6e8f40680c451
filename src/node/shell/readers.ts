import { fault, type SteamductError } from '../../core/errors';
import { upstream } from './graph';
import type { Station } from './station';

/** Whether anything but a stream of ours takes this one's items: a foreign stream, a listener or a loop. */
export function hasForeignReader({ stream, readers, isPulled, isIterated }: Station): boolean {
  if (isPulled || isIterated) return true;
  return stream.listenerCount('data') > readers.length || stream.listenerCount('readable') > 0;
}

/** Whether anything takes this stream's items. */
export function hasReader(station: Station): boolean {
  return station.readers.length > 0 || hasForeignReader(station);
}

/** Whether its output goes nowhere now. */
export function isDiscarding(station: Station): boolean {
  if (station.isStopped) return true;
  return (station.isDrained || station.stream.readableFlowing === true) && !hasReader(station);
}

/** Notes that a reader has come. */
export function welcomeReader(station: Station): void {
  station.hadReader = true;
  station.hasLostReader = false;
  station.isPulled = false;
  // It was halted for a failure below, which now will not close it.
  if (station.isHalted && !station.failure) goOn(station);
  station.wake();
}

/** Lets a halted stream, and those above it, work again. */
export function goOn(station: Station): void {
  for (const halted of [station, ...upstream(station)]) {
    if (halted.failure) continue;
    halted.isHalted = false;
    halted.wake();
  }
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
  const isPausedByUser = stream.readableFlowing === false && !isBackedUp(destination);
  stream.unpipe(destination);
  station.hasLostReader = true;
  // Node leaves the stream paused, though a 'data' listener may remain.
  const others = [...station.readers, ...station.foreignReaders].map((to) => to.stream);
  if (!isPausedByUser && stream.listenerCount('data') > 0 && !others.some(isBackedUp)) stream.resume();
}

function isBackedUp(stream: object): boolean {
  // The public getter turns false when the stream is destroyed.
  const { _writableState, writableNeedDrain } = stream as {
    _writableState?: { needDrain?: boolean };
    writableNeedDrain?: boolean;
  };
  return (_writableState?.needDrain ?? writableNeedDrain) === true;
}
