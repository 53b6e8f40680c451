// A failure's second step: it waits in the line, until the items before it have reached the end of the chain.
import { platform } from '#platform';
import { inletsOf, inOrder } from '../station/graph';
import { hasReader, letGo } from '../station/readers';
import type { Station } from '../station/station';
import { unwritten, type ForeignSink } from '../waiting/stalls';
import { clear, clearOutput, clearRows, sweep, type Steps } from '../waiting/sweep';

/**
 * Calls `then` when all that a failed stream has sent is through, and says whether none of it was dropped.
 * With `mayBeForgiven`, that is as soon as its readers want no more.
 */
export function offer(origin: Station, mayBeForgiven: boolean, then: (isWhole: boolean) => void): void {
  const way = inOrder(origin);
  const losses = new Map<Station, () => void>();
  let isOver = false;
  const end = () => {
    if (isOver) return;
    isOver = true;
    callOff();
    for (const report of losses.values()) report();
    if (!origin.stream.destroyed) then(losses.size === 0);
  };
  const watchOrigin = () => {
    if (origin.stream.destroyed && !origin.cause && !isOver) origin.failure?.hurry();
    if (origin.stream.destroyed || (mayBeForgiven && origin.isStopped)) end();
    else if (!isOver) origin.watch(watchOrigin);
  };
  for (const station of way) {
    if (!station.host || station.traits.isSource) continue;
    station.failingAbove = origin;
    station.wake();
    station.host.wake();
  }
  for (const member of origin.worker.members ?? []) if (member.host) member.wake();
  origin.wake();
  origin.watch(watchOrigin);
  const callOff = sweep({
    steps: stepsOf(way),
    way: () => way,
    onStall(station, verdict) {
      if (losses.has(station)) return;
      losses.set(station, verdict === 'unread' ? dropOutput(station) : giveUp(station, verdict));
    },
    onEnd: end,
  });
}

function* stepsOf(way: readonly Station[]): Steps {
  const [origin, ...below] = way;
  // The call that failed may not have returned yet.
  yield origin;
  yield* clearRows(origin);
  yield* clearOutput(origin);
  for (const station of below) yield* clear(station);
  yield* followStop(way);
}

/** A stop from below moves up by one stream in each turn. */
function* followStop(stations: readonly Station[]): Steps {
  for (const station of stations.toReversed()) {
    if (station.isDue) yield station;
    for (const inlet of inletsOf(station)) yield* followStop(inOrder(inlet));
    if (station.isDue) yield station;
  }
}

/** A stream that nobody reads is about to be destroyed with all that it holds, so it need hold nothing up. */
function dropOutput(station: Station): () => void {
  station.noteReaders('drop');
  station.wake();
  return () => {};
}

/** Goes on without the foreign code that has stalled. Gives what tells the user how many items that cost. */
function giveUp(station: Station, milliseconds: number): () => void {
  const { inbox, outbox, stream, worker, foreignReaders, traits } = station;
  const piped = foreignReaders
    .map((to) => to.stream)
    .filter((to) => unwritten(to) > 0 || foreignReaders.length === 1);
  const target = piped.length === 0 ? worker.foreignTarget : undefined;
  const stalled = target ? [target.stream] : piped;
  const passed = () => (target ? inbox.total : outbox.total + outbox.size);
  const unread = stream.readableObjectMode ? stream.readableLength : Math.sign(stream.readableLength);
  const held = Math.max(0, ...stalled.map((to) => (to as ForeignSink).writableBuffer?.length ?? 0));
  const delivered = passed() - held - (target ? inbox.size : outbox.size + unread);
  if (target) target.giveUp();
  for (const to of piped) letGo(station, to as NodeJS.WritableStream);
  if (!target) station.noteReaders('greet');
  if (!target && (piped.length === 0 || !hasReader(station))) station.noteReaders('drop');
  station.wake();
  return () => {
    const who =
      stalled.length > 0 ? (stalled[0].constructor?.name ?? 'A writable') : `The reader of ${traits.name}`;
    const count = passed() - delivered;
    const loss = `${count} ${count === 1 ? 'item' : 'items'} that came before a failure ${count === 1 ? 'was' : 'were'} dropped`;
    platform.warn(`${who} took nothing for ${milliseconds} ms, so ${loss}. To wait longer, set patience.`);
  };
}
