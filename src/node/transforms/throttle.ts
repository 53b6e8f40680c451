import { platform } from '#platform';
import { badArgument } from '../../core/check';
import { isBytes } from '../../core/shapes';
import { badItem } from '../../transforms/basic/checks';
import { openStation, streamOf, type Station, type Stream, type Worker } from '../shell';

/**
 * Passes at most this many items a second. The first goes at once.
 * @example urls.pipe($throttle_items(5))
 */
export function $throttle_items<T>(per_second: number): Stream<T, T> {
  return throttle('$throttle_items', per_second, { costOf: () => 1, paysFirst: false });
}

/**
 * Passes at most this many bytes a second. Items stay whole, so each waits for as long as its bytes take.
 * @example new_stream({ file }, { highWaterMark: 16_384 }).pipe($throttle_bytes(100_000))
 */
export function $throttle_bytes<T extends string | Uint8Array>(per_second: number): Stream<T, T> {
  return throttle('$throttle_bytes', per_second, { costOf: sizeOf, paysFirst: true });
}

interface Tariff {
  costOf(item: unknown): number;
  /** An item's time passes before it goes, and not after. */
  paysFirst: boolean;
}

/** Milliseconds of a pause in the input or output that are made up for. More would end in a burst. */
const SLACK = 20;
const LONGEST_TIMER = 2 ** 31 - 1;

function throttle<T>(name: string, rate: number, tariff: Tariff): Stream<T, T> {
  if (typeof rate !== 'number' || !(rate > 0))
    throw badArgument(name, 'per_second', 'a number above 0', rate);
  return streamOf(openStation({ name }, (station) => new Throttle(station, 1000 / rate, tariff)));
}

/** Keeps to a timetable, so that late timers do not add up. */
class Throttle implements Worker {
  /** The time at which all items that have passed are paid for. */
  private paidUntil = -Infinity;
  /** How far the timetable may be behind the clock when items come after a pause. */
  private credit = 0;
  /** Set while the next item waits for its time. */
  private cancelTimer: (() => void) | undefined;

  constructor(
    private readonly station: Station,
    private readonly millisecondsPerUnit: number,
    private readonly tariff: Tariff,
  ) {}

  work(): boolean {
    const { inbox, outbox, isRefusing, isInputOver } = this.station;
    const wasWaiting = this.cancelTimer !== undefined;
    this.abort();
    if (inbox.size > 0 && outbox.hasRoom()) this.release(wasWaiting);
    return isRefusing || (isInputOver && inbox.size === 0);
  }

  abort(): void {
    this.cancelTimer?.();
    this.cancelTimer = undefined;
  }

  private release(wasWaiting: boolean): void {
    const { inbox, outbox, wake } = this.station;
    const now = platform.now();
    // Time that our own timer lost is made up for in full, over several batches if need be.
    if (!wasWaiting) this.paidUntil = Math.max(this.paidUntil, now - this.credit);
    while (inbox.size > 0 && outbox.hasRoom()) {
      const price = this.tariff.costOf(inbox.items[inbox.at]) * this.millisecondsPerUnit;
      const wait = this.paidUntil + (this.tariff.paysFirst ? price : 0) - now;
      if (wait > 0) {
        this.cancelTimer = platform.after(Math.min(Math.ceil(wait), LONGEST_TIMER), wake);
        break;
      }
      this.paidUntil += price;
      outbox.put(inbox.take());
    }
    this.credit = Math.max(SLACK, now - this.paidUntil);
  }
}

function sizeOf(item: unknown): number {
  if (typeof item === 'string' || isBytes(item)) return platform.Buffer.byteLength(item);
  throw badItem(
    '$throttle_bytes',
    'a string or bytes',
    item,
    'Use $throttle_items, or put $as_line() before it.',
  );
}
