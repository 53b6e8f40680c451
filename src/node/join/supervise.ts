import {
  allClosed,
  awaitAll,
  closeFor,
  Failure,
  hasForeignReader,
  isSettled,
  onAbort,
  prematureClose,
  upstream,
  type Station,
} from '../shell';

/** Drains the chain that ends in `last`. Settles when it is closed, with its first error if it has one. */
export async function supervise(last: Station, signal: AbortSignal | undefined): Promise<void> {
  // Links are undone when a stream fails, so the chain is noted now.
  const chain = new Set([last, ...upstream(last)]);
  last.isDrained = last.isWatched = true;
  last.wake();
  const failure = await outcomeOf(last, signal);
  for (const station of upstream(last)) chain.add(station);
  if (failure) {
    failure.isHeard = true;
    closeUnlessShared(chain, failure);
  } else closeEnded(chain);
  await allClosed([...chain].filter(({ stream }) => stream.destroyed));
  // An error that comes from now on, such as a late send, has no promise left to reject.
  if (!failure) last.isWatched = false;
  const final = failure ?? last.failure;
  if (!final) return;
  final.isHeard = true;
  throw final.error;
}

function outcomeOf(last: Station, signal: AbortSignal | undefined): Promise<Failure | undefined> {
  return new Promise((resolve) => {
    let stopListening = () => {};
    const settle = (failure?: Failure) => {
      stopListening();
      resolve(failure);
    };
    const check = () => {
      const known = last.failure ?? last.cause;
      if (known && last.isClosed) settle(known);
      else if (last.isClosed && !last.stream.readableEnded)
        settle(new Failure(prematureClose(last.traits.name)));
      else if (awaitAll([last], isThrough, check) && awaitAll(upstream(last), isThrough, check)) settle();
      else last.watch(check);
    };
    stopListening = onAbort('run', signal, (error) => settle(last.failure ?? new Failure(error)));
    check();
  });
}

/** One that has ended early closes only when its source ends it, and a foreign source may take for ever. */
function isThrough(station: Station): boolean {
  const { isClosed, stream, above } = station;
  const isFedByOurs = above.some(({ from, ends }) => ends && !from.isClosed && !from.stream.readableEnded);
  return isSettled(station) && (isClosed || (stream.readableEnded && !stream.writableEnded && !isFedByOurs));
}

function closeEnded(chain: Set<Station>): void {
  for (const { stream, foreignSources } of chain) {
    if (foreignSources.size === 0 && stream.readableEnded) stream.destroy();
  }
}

/** A stream that still feeds a reader outside the chain stays open. */
function closeUnlessShared(chain: Set<Station>, failure: Failure): void {
  const [last] = chain;
  const isUnread = (station: Station) =>
    station === last || (station.readers.every((to) => to.stream.destroyed) && !hasForeignReader(station));
  let hasClosedOne: boolean;
  do {
    hasClosedOne = false;
    for (const station of chain) {
      if (station.stream.destroyed || !isUnread(station)) continue;
      closeFor(station, failure);
      hasClosedOne = true;
    }
  } while (hasClosedOne);
}
