import type { Station } from './station';

/** All that `next` leads to from `start`, nearest first, each once, and without `start` itself. */
export function reach<T>(start: T, next: (from: T) => Iterable<T>): T[] {
  const found = new Set([start]);
  for (const from of found) for (const to of next(from)) found.add(to);
  return [...found].slice(1);
}

/** Our streams above this one, as far as the nearest foreign stream or the start of an inner row. */
export function upstream(station: Station): Station[] {
  const found = new Set([station]);
  for (const { above } of found) for (const { from } of above) found.add(from);
  found.delete(station);
  return [...found];
}

/** The same, going on above the stream that holds an inner row, but not above one that `isLast` accepts. */
export function allUpstream(start: Station, isLast?: (station: Station) => boolean): Station[] {
  return reach(start, (station) => {
    const { above, host, traits } = station;
    if (station !== start && isLast?.(station)) return [];
    return (host && traits.isSource ? host.above : above).map((link) => link.from);
  });
}

/** Our streams below this one that end when it does. */
export function downstream(station: Station): Station[] {
  return reach(station, ({ below }) => below.filter((link) => link.ends).map((link) => link.to));
}

/** A stream and all that are inside it, to any depth. */
export function withMembers(station: Station): Station[] {
  return [station, ...reach(station, ({ worker }) => worker.members ?? [])];
}

/** `start` and all below it, each after those that feed it. */
export function inOrder(start: Station): Station[] {
  const order: Station[] = [];
  const seen = new Set([start]);
  for (const way = [{ station: start, at: 0 }]; way.length > 0;) {
    const step = way[way.length - 1];
    const next = step.station.below[step.at++]?.to;
    if (!next) {
      order.push(step.station);
      way.pop();
    } else if (!seen.has(next)) {
      seen.add(next);
      way.push({ station: next, at: 0 });
    }
  }
  return order.reverse();
}

/** The upper ends of the rows that a stream feeds. */
export function inletsOf({ worker }: Station): Station[] {
  return worker.members?.filter(({ host, traits }) => host && traits.isSource) ?? [];
}

/** Makes streams work inside a host, between an inlet and an outlet where it has them. */
export function enclose(
  host: Station,
  members: readonly Station[],
  ends: readonly (Station | undefined)[],
): void {
  for (const member of members) member.owner = host;
  for (const end of ends) if (end) end.host = end.owner = host;
}

/** Whether a stream has come to a good end, with its files closed. */
export function isSettled({ state, isClosed, failure, cause }: Station): boolean {
  return (state.work === 'done' || state.work === 'pledged' || isClosed) && !failure && !cause;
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
