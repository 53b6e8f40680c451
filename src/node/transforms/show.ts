import { platform } from '#platform';
import { badArgument } from '../../core/check';
import { spellOut } from '../../transforms/table/glyphs';
import {
  downstream,
  hasForeignReader,
  openStation,
  refuse,
  streamOf,
  withMembers,
  type Station,
  type Stream,
  type Worker,
} from '../shell';
import { afterFlush, stdout, watchStdout } from './stdout';

// eslint-disable-next-line no-control-regex -- line ends, and the colours that `inspect` gives on a terminal
const KEPT = { plain: /(\n)/, coloured: /(\n|\x1b\[(?:1|22|4|24|3\d|90|38;5;\d+)m)/ };

/**
 * Prints each item on stdout, inspected, and passes it on.
 * @example rows.pipe($show('row'))
 */
export function $show<T>(title?: string): Stream<T, T> {
  checkTitle('$show', title);
  return streamOf(openStation({ name: '$show', isSync: true }, (station) => new Printer(station, title)));
}

/** Refuses a title that is given and is not a string. */
export function checkTitle(where: string, title: unknown): void {
  if (typeof (title ?? '') !== 'string') throw badArgument(where, 'title', 'a string', title);
}

/** Prints items no faster than stdout takes them. */
class Printer implements Worker {
  readonly endsQuietly = true;
  private error: NodeJS.ErrnoException | undefined;
  private stopWatching: (() => void) | undefined;
  private isWaiting = false;
  private isFlushed = true;

  constructor(
    private readonly station: Station,
    private readonly title: string | undefined,
  ) {}

  work(quota: number): boolean {
    const { station, error } = this;
    const { inbox, outbox } = station;
    if (error && error.code !== 'EPIPE') throw error;
    // Under `head` the chain ends early, unless that would cut short what is kept below.
    if (error && !isKeptBelow(station)) refuse(station);
    for (let left = quota; inbox.size > 0 && outbox.hasRoom() && !this.isWaiting; left--) {
      if (left === 0) return (station.wake(), false);
      const item = inbox.take();
      if (!error) this.print(item);
      outbox.put(item);
    }
    if (!station.isRefusing && !(station.isInputOver && inbox.size === 0)) return false;
    if (!this.isFlushed) this.flush();
    if (!this.isWaiting) this.abort();
    return !this.isWaiting;
  }

  abort(): void {
    const { stopWatching } = this;
    this.stopWatching = undefined;
    // What is still on its way may meet a closed pipe.
    if (this.isFlushed && !this.isWaiting) stopWatching?.();
    else if (stopWatching) afterFlush(stopWatching);
  }

  private print(item: unknown): void {
    this.stopWatching ??= watchStdout((error) => {
      this.error ??= error;
      this.station.wake();
    });
    // `inspect` leaves the message of an error as it is.
    const parts = platform.inspect(item).split(stdout()?.isTTY ? KEPT.coloured : KEPT.plain);
    const text = parts.map((part, index) => (index % 2 === 0 ? spellOut(part) : part)).join('');
    platform.print('stdout', this.title ? `${this.title} ${text}` : text);
    this.isFlushed = false;
    if (stdout()?.writableNeedDrain) this.flush();
  }

  private flush(): void {
    this.isFlushed = this.isWaiting = true;
    afterFlush(() => {
      this.isWaiting = false;
      this.station.wake();
    });
  }
}

/** Whether the items go on to a write, or to a reader of which nothing is known. */
function isKeptBelow(station: Station): boolean {
  return [station, ...downstream(station)].some(
    (one) =>
      hasForeignReader(one) ||
      withMembers(one).some(({ traits }) => traits.isKeeper) ||
      (one.host !== undefined && isKeptBelow(one.host)),
  );
}
