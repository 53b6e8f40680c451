// When an atomic write may take the old file's place. docs/files.md gives the rule.
import { platform } from '#platform';
import { servingOnly } from '../early-end/stop';
import { closeFor } from '../failure/raise';
import { inOrder, isSettled, withMembers } from '../station/graph';
import type { Station } from '../station/station';
import { transactionOf } from '../station/terms';
import { awaitAll } from '../waiting/all';
import { clear, clearOutput, sweep, type Steps } from '../waiting/sweep';

/** The writes that have waited for the streams below. Only the write's own copy of the package looks here. */
const cleared = new WeakSet<Station>();

/** Whether an atomic write that is synced and closed may commit. If not, it is woken when it may. */
export function mayCommit(writer: Station): boolean {
  if (writer.state.work === 'working') {
    if (transactionOf(writer)) writer.advance('pledge');
    else prepare(writer);
  }
  // The failure of a host waits for the items in it, and those may be waiting for the write's end.
  const broken = cleared.has(writer) ? ownersOf(writer).find(isBroken) : undefined;
  const doom = broken?.failure ?? broken?.cause;
  if (doom) return (closeFor(writer, doom), false);
  if (writer.state.work === 'pledged') return transactionOf(writer)?.admit(writer) === true;
  // An error above an early end, such as one of a generator's clean-up, still fails the run.
  return cleared.has(writer) && hasRealEnd(writer) && awaitAll(servingOnly(writer), isSettled, writer.wake);
}

function prepare(writer: Station): void {
  writer.advance('prepare');
  const goOn = () => (callOff(), cleared.add(writer), writer.wake());
  const callOff = sweep({
    steps: stepsBelow(writer),
    way: () => ownersOf(writer).flatMap((from) => inOrder(from).slice(from === writer ? 0 : 1)),
    onStall(station, verdict) {
      const problem = `${station.traits.name} took nothing for ${verdict} ms, so ${writer.traits.name} goes on without it.`;
      if (verdict !== 'unread') platform.warn(`${problem} To wait longer, set patience.`);
      goOn();
    },
    onEnd: goOn,
  });
  const watch = () => (writer.stream.destroyed ? callOff() : cleared.has(writer) || writer.watch(watch));
  writer.watch(watch);
}

/**
 * Waits until the streams below have worked off the write's items. Those that end quietly, such as an upload, are
 * told that no more will come, and finish their work. Their end goes on only when the real one has reached them.
 */
function* stepsBelow(writer: Station): Steps {
  yield writer;
  // A write above has told it of its end, and waits for the same streams.
  if (writer.state.input === 'foreseen') return;
  const spent = new Set([writer]);
  for (const from of ownersOf(writer)) {
    yield* clearOutput(from);
    if (from !== writer && isSpent(from, spent)) spent.add(from);
    for (const station of inOrder(from).slice(1)) {
      yield* clear(station);
      if (isTold(station, spent)) {
        station.endInput('foresee');
        for (let busy; (busy = findUnfinished(station));) yield busy;
        yield* clearOutput(station);
        spent.add(station);
      }
      // A failure that waits in the line is going to close the write.
      while (!station.isClosed && withMembers(station).some(isBroken)) yield station;
    }
    // The streams above a failure close one after another. A host may be waiting for the write itself.
    for (const station of inOrder(from).slice(1).reverse())
      while (station.stream.destroyed && !station.isClosed) yield station;
  }
}

/** The stream, and those that it works inside of, from the inside out. */
function ownersOf(station: Station): Station[] {
  return station.owner ? [station, ...ownersOf(station.owner)] : [station];
}

function isTold(station: Station, spent: Set<Station>): boolean {
  const { above, foreignSources, state } = station;
  const isFedBySpent = above.every(({ from, ends }) => ends && spent.has(from)) && foreignSources.size === 0;
  const isQuiet = ({ worker, host }: Station) => worker.endsQuietly ?? host !== undefined;
  return (
    isFedBySpent &&
    (state.input === 'open' || state.input === 'foreseen') &&
    withMembers(station).every(isQuiet)
  );
}

/** Whether a host has nothing more to send, now that a write inside it has none. */
function isSpent(host: Station, spent: Set<Station>): boolean {
  if (!host.isInputOver || host.inbox.size > 0 || !host.worker.endsQuietly) return false;
  return (host.worker.members ?? []).every(
    (one) => !one.host || one.traits.isSource || spent.has(one) || one.isDone,
  );
}

/** A stream in this one that has work left before it could end. A host with a prepared write cannot, and has none. */
function findUnfinished(station: Station): Station | undefined {
  if (station.stream.destroyed || station.state.work !== 'working') return undefined;
  const members = withMembers(station).slice(1);
  const leaf = members.find(
    (one) => !one.worker.members && one.state.work === 'working' && !one.stream.destroyed,
  );
  return leaf ?? (members.some((one) => one.state.work === 'prepared') ? undefined : station);
}

function isBroken({ failure, cause }: Station): boolean {
  return (failure ?? cause) !== undefined;
}

/** Whether the write and its hosts have been ended for real, and no failure is going to close them. */
function hasRealEnd(writer: Station): boolean {
  const isWell = ({ state, stream }: Station) =>
    state.input !== 'foreseen' && state.health === 'well' && !stream.destroyed;
  return isWell(writer) && awaitAll(ownersOf(writer).slice(1), isWell, writer.wake);
}
