import { downstream, type Station } from '../shell';

/** Whether nothing has been piped or written to a stream, and nobody is about to write. */
export function isUnfed({ above, foreignSources, inbox, stream }: Station): boolean {
  // `stream.pipeline` listens for that before it writes what a generator gives.
  const writers = above.length + foreignSources.size + stream.listenerCount('drain');
  return writers + inbox.total + stream.writableLength === 0 && !stream.writableEnded;
}

/** Whether `run`, a loop or a stream such as `$flat_map` waits for the end of the chain that begins with this stream. */
export function isAwaited(station: Station): boolean {
  return [station, ...downstream(station)].some(
    ({ isWatched, isIterated, host }) => isWatched || isIterated || host !== undefined,
  );
}
