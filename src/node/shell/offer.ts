import { platform } from '#platform';
import { isEmpty, reach, withMembers } from './graph';
import { hasForeignReader } from './readers';
import type { Station } from './station';

/** Milliseconds without any progress after which a reader no longer counts as reading. */
const PATIENCE = 1000;
/** Foreign writables do not tell when their buffer is empty, so they are asked this often. */
const POLL = 5;

/** Calls `then` when the items that a failed stream has sent have reached the readers below it. */
export function offer(origin: Station, then: () => void): void {
  let cancelTimer = () => {};
  let isOver = false;
  let progress = NaN;
  let since = 0;
  const check = () => {
    cancelTimer();
    if (isOver || origin.stream.destroyed) return;
    const way = wayDown(origin);
    const holder = findHolder(origin, way);
    const mark = way.flatMap(withMembers).reduce((sum, station) => sum + progressOf(station), 0);
    if (mark !== progress) [progress, since] = [mark, platform.now()];
    // A loop's body may take any time, and the loop gets the error when it asks for more.
    const isLoopAtWork = way.some(({ isIterated, stream }) => isIterated && stream.readableLength > 0);
    isOver = !holder || (!isLoopAtWork && platform.now() - since > PATIENCE);
    if (isOver) return then();
    for (const station of new Set([origin, holder, ...way.filter((to) => to.isIterated)]))
      station?.watch(check);
    if (!isLoopAtWork) cancelTimer = platform.after(POLL, check);
  };
  for (const station of wayDown(origin)) {
    if (!station.host) continue;
    station.failingAbove = origin;
    station.host.wake();
  }
  origin.watch(check);
  origin.wake();
}

/** The way ends where another source joins, since that one may never let it run dry. */
function wayDown(origin: Station): Station[] {
  const isOnlyOurs = (to: Station) =>
    to.foreignSources.size === 0 && to.above.filter(({ from }) => !from.stream.readableEnded).length <= 1;
  return [origin, ...reach(origin, ({ readers }) => readers.filter(isOnlyOurs))];
}

function findHolder(origin: Station, way: Station[]): Station | undefined {
  const unread = new Set<Station>();
  for (const station of way.toReversed()) {
    const { readers, isDrained, stream } = station;
    const isRead =
      readers.length > 0 ? !readers.every((to) => unread.has(to)) : isDrained || stream.readableFlowing;
    if (!isRead && !hasForeignReader(station)) unread.add(station);
  }
  const holdsItems = (station: Station) =>
    unwritten(station) > 0 ||
    (station === origin ? origin.outbox.size + origin.stream.readableLength > 0 : !isEmpty(station));
  for (const station of way) {
    const parts = station === origin ? [origin] : withMembers(station);
    // A turn that is due may yet bring a stop from below.
    const holder = parts.find((part) => part.isDue || (!unread.has(station) && holdsItems(part)));
    if (holder) return holder;
  }
  return undefined;
}

function progressOf(station: Station): number {
  const { inbox, outbox, stream } = station;
  return inbox.total - inbox.size + 2 * outbox.total - stream.readableLength - unwritten(station);
}

function unwritten({ foreignReaders }: Station): number {
  return foreignReaders.reduce(
    (sum, to) => sum + ((to.stream as { writableLength?: number }).writableLength ?? 0),
    0,
  );
}
