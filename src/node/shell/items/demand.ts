// A generator that is asked for an item cannot be closed before it answers, which may be never. So it is asked only
// when the items before have gone as far as they can, and nothing below has ended the chain.
import { stopIfUnwanted } from '../early-end/stop';
import { inletsOf } from '../station/graph';
import { isDiscarding } from '../station/readers';
import type { Station } from '../station/station';
import { deliver } from './delivery';
import { takeTurn } from './turn';
import { leadsOnlyTo } from './unseen';

/**
 * The streams below a source that could end it, in order. The list ends at a keeper, which a stop does not pass, and
 * at a fork or a merge, where a stream may stay busy with items of another branch or source.
 */
export function streamsThatMayEnd(source: Station): Station[] {
  const found: Station[] = [];
  const seen = new Set<Station>();
  for (
    let next = nextBelow(source);
    next && !next.traits.isKeeper && !seen.has(next);
    next = nextBelow(next)
  ) {
    const inlets = inletsOf(next);
    seen.add(next);
    found.push(next);
    // A host comes before its row and again after it.
    if (inlets.length === 1) found.push((next = inlets[0]));
    else if (next.host && isMerging(next.host)) break;
    else if (next.host) found.push((next = next.host));
  }
  return found;
}

/** Moves a source's fresh item down, and tells whether the next is wanted now. If not, it is woken when it may be. */
export function isNextWanted(source: Station, below: readonly Station[], isFresh: boolean): boolean {
  // Only behind a new item: a turn wakes others, and those would wake the source again.
  if (isFresh) {
    let [from, at] = [source, 0];
    while (at < below.length && carryOne(from, below[at])) from = below[at++];
    // The usual case: the item has gone through synchronous steps, and out at the end.
    if (at === below.length && passLast(from) && below.every(isUnchanged)) return !source.isHalted;
    if (from.outbox.size > 0) deliver(from);
    for (const station of below) if (station.inbox.size + station.outbox.size > 0) takeTurn(station);
  }
  if (holdsOutput(source)) return false;
  // A host is busy for as long as its row is, so after the row only its output counts.
  const holder = below.find(
    (one, at) => holdsOutput(one) || (below[at - 1]?.host !== one && holdsInput(one)),
  );
  holder?.watch(source.wake);
  if (holder) return false;
  if (below.some(({ isRefusing }) => isRefusing)) {
    for (const station of below.toReversed()) takeTurn(station);
    stopIfUnwanted(source);
  }
  if (source.isStopped) source.wake();
  return !source.isStopped && !source.isHalted && !source.stream.destroyed;
}

/** Takes a stream's one item through the next, without a batch or a turn. False if that cannot be done. */
function carryOne(from: Station, to: Station): boolean {
  const { inbox, outbox, worker, traits } = to;
  if (!traits.isSync || !worker.takeAtOnce || !isUnchanged(to) || to.isTurning || from.isTurning)
    return false;
  if (from.outbox.size === 0) return true;
  if (from.outbox.size > 1 || !outbox.hasRoom() || !leadsOnlyTo(from, to)) return false;
  if (outbox.size > 0 || from.stream.destroyed || to.stream.destroyed) return false;
  const item = from.outbox.take();
  to.isTurning = true;
  try {
    if (worker.takeAtOnce(item)) inbox.total++;
    else inbox.add(item);
  } finally {
    to.isTurning = false;
  }
  to.wake();
  return true;
}

/** Hands on what has come out at the end of the list, and tells whether all of it has gone. */
function passLast(last: Station): boolean {
  if (last.outbox.size === 1 && last.hasDiscarded && isDiscarding(last)) last.outbox.take();
  else if (last.outbox.size > 0) deliver(last);
  return !holdsOutput(last);
}

function isUnchanged({ state, inbox, gates, worker }: Station): boolean {
  return (
    state.input === 'open' && state.health === 'well' && inbox.size + gates === 0 && worker.isFull === false
  );
}

function nextBelow({ readers }: Station): Station | undefined {
  const [reader] = readers;
  return readers.length === 1 && reader.above.length + reader.foreignSources.size === 1 ? reader : undefined;
}

function isMerging({ worker }: Station): boolean {
  return (worker.members ?? []).filter(({ host, traits }) => host && !traits.isSource).length > 1;
}

function holdsInput({ inbox, worker, stream, isDone }: Station): boolean {
  return !stream.destroyed && (inbox.size > 0 || (!isDone && (worker.isFull ?? worker.isBusy) === true));
}

function holdsOutput({ outbox, stream, taker, hadReader }: Station): boolean {
  // The body of a loop may yet leave it.
  const isInBody = typeof taker === 'object' && taker.requests === 0;
  return !stream.destroyed && (outbox.size > 0 || (hadReader && stream.readableLength > 0) || isInBody);
}
