import type { Station } from './station';

/** All that `next` leads to from `start`, nearest first, each once, and without `start` itself. */
export function reach<T>(start: T, next: (from: T) => Iterable<T>): T[] {
  const found = new Set([start]);
  for (const from of found) for (const to of next(from)) found.add(to);
  return [...found].slice(1);
}

/** Our streams above this one, as far as the nearest foreign stream or the start of an inner row. */
export function upstream(station: Station): Station[] {
  return reach(station, ({ above }) => above.map((link) => link.from));
}

/** The same, going on above the stream that holds an inner row. */
export function allUpstream(station: Station): Station[] {
  return reach(station, ({ above, host, traits }) =>
    (host && traits.isSource ? host.above : above).map((link) => link.from),
  );
}

/** Our streams below this one that end when it does. */
export function downstream(station: Station): Station[] {
  return reach(station, ({ below }) => below.filter((link) => link.ends).map((link) => link.to));
}

/** A stream and all that are inside it, to any depth. */
export function withMembers(station: Station): Station[] {
  return [station, ...reach(station, ({ worker }) => worker.members ?? [])];
}

/** Resolves when all these streams have closed. */
export function allClosed(stations: readonly Station[]): Promise<void> {
  return new Promise((resolve) => {
    const check = () => void (awaitAll(stations, ({ isClosed }) => isClosed, check) && resolve());
    check();
  });
}

/** Whether a stream has come to a good end, with its files closed. */
export function isSettled({ isDone, isClosed, failure, cause }: Station): boolean {
  return (isDone || isClosed) && !failure && !cause;
}

/** Whether all pass the test. If one does not, `retry` is called when that may have changed. */
export function awaitAll(
  stations: readonly Station[],
  test: (station: Station) => boolean,
  retry: () => void,
): boolean {
  for (const station of stations) {
    if (test(station)) continue;
    station.watch(retry);
    return false;
  }
  return true;
}

/** Whether no item is inside a stream or on its way out. */
export function isEmpty({ inbox, outbox, worker, stream, isDone }: Station): boolean {
  if (stream.destroyed) return true;
  const waiting = inbox.size + outbox.size + stream.readableLength + stream.writableLength;
  return waiting === 0 && (isDone || !worker.isBusy);
}

/** Forgets that one stream led to another. */
export function unlink(from: Station, to: Station): void {
  from.below = from.below.filter((link) => link.to !== to);
  to.above = to.above.filter((link) => link.from !== from);
  // Whoever waits for `from` as a part of the chain may now go on.
  from.notify();
}
