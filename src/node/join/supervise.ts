import {
  allClosed,
  awaitCleanUp,
  closeFor,
  Failure,
  hasForeignReader,
  isSettled,
  onAbort,
  prematureClose,
  setTerms,
  Transaction,
  upstream,
  Waiting,
  type Station,
} from '../shell';

/** How a run is supervised. */
export interface Supervision {
  signal?: AbortSignal;
  patience?: number;
  atomic?: boolean;
}

/** Drains the chain that ends in `last`. Settles when it is closed, with its first error if it has one. */
export async function supervise(last: Station, { signal, patience, atomic }: Supervision): Promise<void> {
  // Links are undone when a stream fails, so the chain is noted now.
  const chain = new Set([last, ...upstream(last)]);
  const transaction = atomic ? new Transaction() : undefined;
  const terms = { ...(transaction && { transaction }), ...(patience !== undefined && { patience }) };
  if (atomic || patience !== undefined) for (const station of chain) setTerms(station, terms);
  const stopHearing = last.hear();
  last.drain();
  let onSignal = (_failure: Failure) => {};
  const outcome = outcomeOf(last, (settle) => (onSignal = settle));
  const stopListening = onAbort('run', signal, (error) => {
    for (const known of failuresOf(chain)) known.hurry();
    onSignal(last.failure ?? new Failure(error));
  });
  let failure = await outcome;
  for (const station of upstream(last)) chain.add(station);
  if (transaction) failure ??= await transaction.commit();
  if (failure) {
    failure.hear();
    closeUnlessShared(chain, failure);
    await transaction?.abort(failure);
  } else closeEnded(chain);
  const closing = [...chain].filter(({ stream, isClosed }) => stream.destroyed && !isClosed);
  if (closing.length > 0) await allClosed(closing);
  // The writes of a parser's rejects go on while the chain closes, and may have enlisted since.
  if (failure) await transaction?.abort(failure);
  if (failure) await Promise.all([...failuresOf(chain)].map(awaitCalls));
  stopListening();
  // An error that comes from now on, such as a late send, has no promise left to reject.
  if (!failure) stopHearing();
  const final = failure ?? last.failure;
  if (!final) return;
  final.hear();
  throw final.error;
}

function outcomeOf(
  last: Station,
  lend: (settle: (failure: Failure) => void) => void,
): Promise<Failure | undefined> {
  return new Promise((settle) => {
    const check = () => {
      const known = last.failure ?? last.cause;
      if (known && last.isClosed) settle(known);
      else if (last.isClosed && !last.stream.readableEnded)
        settle(new Failure(prematureClose(last.traits.name)));
      else if (isThrough(last) && above.isOver()) settle(undefined);
      else last.watch(check);
    };
    const above = new Waiting(() => upstream(last), isThrough, check);
    lend(settle);
    check();
  });
}

/** One that has ended early closes only when its source ends it, and a foreign source may take for ever. */
function isThrough(station: Station): boolean {
  const { isClosed, stream, above, state } = station;
  if (!isSettled(station)) return false;
  if (isClosed || !stream.readableEnded || state.work === 'pledged') return isClosed || stream.readableEnded;
  return (
    !stream.writableEnded &&
    !above.some(({ from, ends }) => ends && !from.isClosed && !from.stream.readableEnded)
  );
}

function failuresOf(chain: Set<Station>): Set<Failure> {
  return new Set([...chain].flatMap(({ failure, cause }) => [failure ?? [], cause ?? []].flat()));
}

/** A step's error waits for the calls in flight, so that none of them acts after the run has rejected. */
async function awaitCalls(failure: Failure): Promise<void> {
  for (const { name, over } of failure.calls) {
    if (failure.isAbrupt) return;
    const hurried = new Promise<void>((resolve) => failure.whenHurried(resolve));
    const stream = { traits: { name }, failure, cause: undefined };
    await awaitCleanUp(stream, Promise.race([over, hurried]), { doing: 'has a call in flight' });
  }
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
