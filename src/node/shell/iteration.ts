import { isForgivable } from './failing';
import { upstream } from './graph';
import { hasReader, lateReader, welcomeReader } from './readers';
import type { Station } from './station';
import { takeTurn } from './turn';

/** Node's own iterator, but leaving the loop is an early end and not an abort. */
export function iterate(station: Station): NodeJS.AsyncIterator<unknown> {
  if (station.hasDiscarded && !station.failure) return refuseLoop(station);
  const iterator = station.stream.iterator({ destroyOnReturn: false });
  const leave = iterator.return?.bind(iterator);
  station.isIterated = true;
  welcomeReader(station);
  iterator.return = async (value) => {
    // Node's iterator lets go only after it has answered an open request, which the early end makes it do.
    const leaving = leave?.(value);
    await Promise.race([leaving, Promise.resolve().then().then()]);
    station.isIterated = false;
    if (!station.stream.readableEnded) endEarly(station);
    return { done: true, value };
  };
  return iterator;
}

function endEarly(station: Station): void {
  if (hasReader(station) && station.stream.listenerCount('readable') === 0) return;
  // A step that worked ahead has failed. The loop is the last one who can be told.
  const failed = [station, ...upstream(station)].find((from) => from.failure && !from.failure.isHeard);
  station.isPulled = false;
  station.hasLostReader = true;
  takeTurn(station);
  if (failed?.failure && !isForgivable(failed)) {
    failed.failure.isHeard = true;
    throw failed.failure.error;
  }
  if (station.isDone || !station.isStopped) station.stream.destroy();
}

// eslint-disable-next-line require-yield
async function* refuseLoop(station: Station): NodeJS.AsyncIterator<unknown> {
  throw lateReader(station);
}
