// A sweep goes down a chain behind the items that are in it, and waits at each stream until those have left.
// It is how a failure, a commit and the callback of a write know that all before them is through.
import { platform } from '#platform';
import { inletsOf, inOrder, withMembers } from '../station/graph';
import { isUnread } from '../station/readers';
import type { Station } from '../station/station';
import { atDeadEnd } from './dead-end';
import { Stalls, unwritten, waitsForForeign } from './stalls';

/** The steps of a sweep. It yields each stream that it has to wait for. */
export type Steps = Generator<Station, void, void>;

/** Milliseconds between two looks at foreign writables, which do not tell when they are through, and at the rest. */
const POLL = { foreign: 5, other: 50 };

/** Waits until a stream is through with the items that it has got, and they have left it. */
export function* clear(station: Station): Steps {
  const { inbox, stream, port } = station;
  const queued = () => {
    // As `end` does. A cork may be meant to last until an end that is not going to come before this.
    while (stream.writableCorked > 0 && stream.writableLength > 0 && !stream.destroyed) stream.uncork();
    return stream.writableLength - (port.heldWrite ? 1 : 0);
  };
  const mark = queued() + inbox.total;
  while (!stream.destroyed && !station.isRefusing && inbox.total < mark && queued() > 0) yield station;
  // Another source might never let it run dry.
  station.gates++;
  try {
    while (isAtWork(station)) yield station;
    yield* clearRows(station);
    while (isAtWork(station)) yield station;
    yield* clearOutput(station);
  } finally {
    station.gates--;
    station.wakeSources();
    if (port.heldWrite) station.wake();
  }
}

/** Waits until the streams inside one are through with what it has given them. */
export function* clearRows(host: Station): Steps {
  for (const inlet of inletsOf(host)) for (const station of inOrder(inlet)) yield* clear(station);
}

/** Waits until what a stream has sent so far is with its readers, if it has any. */
export function* clearOutput(station: Station): Steps {
  const { outbox, stream } = station;
  const mark = outbox.total + outbox.size;
  const isHolding = () =>
    (!isUnread(station) && (outbox.total < mark || stream.readableLength > 0)) ||
    station.foreignReaders.some((to) => unwritten(to.stream) > 0);
  while (!stream.destroyed && station.state.output !== 'dropping' && isHolding()) yield station;
}

/** What a sweep is for. */
export interface Errand {
  steps: Steps;
  /** The streams whose stall would hold it up, without their members. */
  way(): readonly Station[];
  /** A stream of the way will hold its items for ever: nobody reads it, or foreign code took none for this long. */
  onStall(station: Station, verdict: 'unread' | number): void;
  /** All is through, or nothing is left in the process that could move it. */
  onEnd(): void;
}

/** Makes a sweep, and gives what calls it off. */
export function sweep({ steps, way, onStall, onEnd }: Errand): () => void {
  const stalls = new Stalls();
  let isOver = false;
  let cancelTimer: (() => void) | undefined;
  let forget: (() => void) | undefined;
  const stop = () => {
    isOver = true;
    cancelTimer?.();
    forget?.();
  };
  const callOff = () => void (isOver || (stop(), platform.nextTick(() => steps.return())));
  const step = () => {
    if (isOver) return;
    const { done, value } = steps.next();
    if (done) return (stop(), onEnd());
    value.watch(step);
    if (cancelTimer) return;
    cancelTimer = platform.after(1, look);
    forget = atDeadEnd(() => platform.nextLoop(() => look() || isOver || (callOff(), onEnd())));
  };
  /** Tells whether it found anything that may yet move. */
  const look = (): boolean => {
    if (isOver) return false;
    const stations = way().flatMap(withMembers);
    const verdicts = stations.map((station) => stalls.verdictOn(station));
    const isForeign = stations.some(waitsForForeign);
    cancelTimer?.();
    cancelTimer = platform.after(isForeign ? POLL.foreign : POLL.other, look, !isForeign);
    verdicts.forEach((verdict, at) => verdict === undefined || isOver || onStall(stations[at], verdict));
    step();
    return (
      isForeign || verdicts.some((verdict) => verdict !== undefined) || stations.some((one) => one.isDue)
    );
  };
  step();
  return callOff;
}

function isAtWork({ inbox, worker, stream, isDone }: Station): boolean {
  return !stream.destroyed && (inbox.size > 0 || (!isDone && worker.isBusy === true));
}
