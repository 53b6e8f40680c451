import { platform } from '#platform';
import { fail, failAtOnce, prematureClose } from '../failure/raise';
import { closeAbove } from '../failure/spread';
import { Failure } from '../station/failure';
import { isSettled, unlink } from '../station/graph';
import { hasReader, lateReader, letGo } from '../station/readers';
import { stationOf, type Station } from '../station/station';

/** What `.pipe()` may lead to. */
export type Destination = NodeJS.WritableStream & {
  destroyed?: boolean;
  destroy?(error?: unknown): unknown;
};

/** Fails a destination that comes after items were discarded, and tells whether it did. */
export function turnAwayIfLate(from: Station, destination: Destination): boolean {
  if (!from.hasDiscarded || from.failure) return false;
  const to = stationOf(destination);
  if (to?.traits.isPassive && !hasReader(to)) {
    to.hasDiscarded = true;
    return false;
  }
  if (to) fail(to, lateReader(from));
  else if (destination.destroy) destination.destroy(lateReader(from));
  else throw lateReader(from);
  return true;
}

/** Notes a `.pipe()` that Node has just set up. */
export function join(from: Station, destination: Destination, ends: boolean): void {
  const to = stationOf(destination);
  if (to) link(from, to, ends);
  else watchForeign(from, destination);
  // Node would wait for ever on a destination that is closed already.
  if (to ? to.isClosed : destination.destroyed) lose(from, destination, to?.failure);
}

/** Notes an `unpipe` that Node has just carried out, for the user or because one side is through. */
export function part(from: Station, destination: object): void {
  const to = stationOf(destination);
  if (to) {
    from.readers = from.readers.filter((reader) => reader !== to);
    if (from.stream.readableEnded || from.isClosed) return;
    if (to.stream.writableFinished && !to.hasEndedEarly && !to.failure && !from.isStopped) {
      from.shutReaders.push(to);
      if (!hasReader(from)) from.drain();
      return from.wake();
    }
    unlink(from, to);
  } else {
    const index = from.foreignReaders.findIndex(({ stream }) => stream === destination);
    if (index >= 0) from.foreignReaders.splice(index, 1)[0].forget();
  }
  from.noteReaders(to && (to.isClosed || to.stream.writableFinished) ? 'lose' : 'greet');
  from.wake();
}

/** A reader has gone away, for a failure if one is given. */
export function lose(from: Station, destination: Destination, cause?: Failure): void {
  if (cause) {
    from.losses++;
    // A tick later, so that the user's handler of the error can still pipe it elsewhere.
    platform.nextTick(() => {
      from.losses--;
      closeAbove(from, cause);
      from.wake();
    });
  }
  letGo(from, destination);
}

function link(from: Station, to: Station, ends: boolean): void {
  // A stream that takes one source after another must not keep them all.
  for (const old of to.above) if (old.from.isClosed && isSettled(old.from)) unlink(old.from, to);
  const joint = { from, to, ends };
  from.below.push(joint);
  to.above.push(joint);
  from.readers = [...from.readers, to];
  if (!from.isClosed) return;
  const isCutShort = !from.stream.readableEnded;
  const failure = from.failure ?? from.cause ?? (isCutShort && new Failure(prematureClose(from.traits.name)));
  if (failure) failAtOnce(to, failure);
}

function watchForeign(from: Station, stream: Destination): void {
  const onGone = () => lose(from, stream);
  const onError = (error: unknown) => {
    // The error stays with the foreign stream, by Node's rules.
    const cause = new Failure(error);
    cause.hear();
    lose(from, stream, cause);
  };
  const events: [string | symbol, (error: unknown) => void][] = [
    ['close', onGone],
    ['finish', onGone],
    // Without a monitor nothing is swallowed either: this listener is gone when Node's own counts them.
    [platform.errorMonitor ?? 'error', onError],
  ];
  // Ahead of Node's own listeners, whose `unpipe` could not be told from the user's.
  for (const [event, listener] of events) (stream.prependListener ?? stream.on).call(stream, event, listener);
  const forget = () => events.forEach(([event, listener]) => stream.removeListener(event, listener));
  from.foreignReaders.push({ stream, forget });
}
