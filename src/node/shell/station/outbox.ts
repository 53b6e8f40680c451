import { platform } from '#platform';
import type { Outlet } from '../../../core/engine/bucket';
import { NULL } from '../../../core/symbols';
import type { Batch } from './inbox';
import { NO_LOANS, type Loan } from './loan';
import { HEAVY, LEAST_WEIGHT, LIGHT, MOST_ITEMS, nextPace, SPAN, weightOf } from './pace';

/** Objects between two looks at the clock. */
const GLANCE = 16;

/**
 * Batches are cut from this. Unlike `[]`, a cut has room for its items, and V8 never has to change the kind of
 * its elements. Growing and changing took a fifth of the time of a chain.
 */
const BLANK: unknown[] = Array.from({ length: 2048 });

/** What a stream has put out and no reader has taken yet. */
export class Outbox implements Outlet {
  weight = 0;
  /** How many items have ever gone out. */
  total = 0;
  /** The weight that its readers have shown that they clear in good time. */
  pace = LEAST_WEIGHT;
  /** The weight and the count at which there is no more room. */
  private limit = 0;
  private most = 0;
  /** When it was last emptied, and the weight that has left one by one since. */
  private since = 0;
  private taken = 0;
  private untilGlance = GLANCE;
  /** The batch that waits is old, and takes no more. The one before it was slow to leave. */
  private isStale = false;
  private wasSlow = false;
  /** Those from `at` to `end` wait. */
  private items = BLANK.slice(0, 1);
  private at = 0;
  private end = 0;
  private loans = NO_LOANS;

  constructor(private readonly highWaterMark = MOST_ITEMS) {}

  get size(): number {
    return this.end - this.at;
  }

  hasRoom(): boolean {
    return this.weight < this.limit && this.end - this.at < this.most;
  }

  /** Sets the room by the pace, or by what a buffer that does not flow can still take. */
  open(weight = this.pace, count = Math.max(1, Math.min(MOST_ITEMS, this.highWaterMark))): void {
    this.limit = this.isStale && this.end > 0 ? 0 : weight;
    this.most = count;
  }

  close(): void {
    this.limit = 0;
  }

  put(item: unknown): void {
    if (typeof item === 'string') this.weight += item.length > LIGHT ? item.length : LIGHT;
    else if (typeof item === 'number') this.weight += LIGHT;
    else {
      this.weight += weightOf(item);
      if (--this.untilGlance === 0) this.glance();
    }
    this.items[this.end++] = item ?? NULL;
  }

  putAll({ items, weight }: Batch): void {
    const isAdded = this.end > 0;
    if (isAdded) for (const item of items) this.items[this.end++] = item;
    else [this.items, this.end] = [items.slice(), items.length];
    this.weight += weight;
    if (isAdded) this.glance();
  }

  /** Takes over the loans of items that were just put in. Only for a worker that has shown them to nobody. */
  keepLoans(loans: readonly Loan[]): void {
    if (loans.length > 0) this.loans = [...this.loans, ...loans];
  }

  take(): unknown {
    const { items, size } = this;
    this.loans = NO_LOANS;
    this.total++;
    const item = items[this.at];
    items[this.at++] = undefined;
    const weight = size === 1 ? this.weight : (this.weight / size) | 0;
    this.weight -= weight;
    if (this.taken < 2 ** 29) this.taken += weight;
    if (size === 1) this.at = this.end = 0;
    // Dropping the taken part once it is the larger one keeps time linear and memory bounded.
    else if (this.at >= size && this.at > 2 * MOST_ITEMS) {
      this.items = items.slice(this.at, this.end);
      this.end -= this.at;
      this.at = 0;
    }
    return item;
  }

  /** Takes all that waits, as a batch. */
  takeAll(): Batch {
    const { at, end, weight, loans } = this;
    if (this.items.length > end) this.items.length = end;
    const batch = { items: at === 0 ? this.items : this.items.slice(at), weight, loans };
    this.total += batch.items.length;
    // The next batch is likely to be about as long.
    this.items = BLANK.slice(0, end + 1 + (end >> 3));
    this.loans = NO_LOANS;
    this.taken += weight;
    this.weight = this.at = this.end = 0;
    return batch;
  }

  /** Sets the pace, at most to `ceiling`, by what has left since it was last set. */
  measure(ceiling: number): void {
    if (this.taken === 0) return;
    const now = platform.now();
    const elapsed = this.since === 0 ? 0 : now - this.since;
    // One slow batch may be a pause of the whole process, such as a collection of garbage.
    this.pace = Math.min(ceiling, nextPace(this.pace, this.taken, this.wasSlow ? elapsed : 0));
    this.wasSlow = elapsed > SPAN;
    this.isStale = false;
    this.since = now;
    this.taken = 0;
  }

  /** Objects that are slow to make or to leave may be large, whatever the pace of those before them was. */
  private glance(): void {
    this.untilGlance = GLANCE;
    if (this.weight < GLANCE * HEAVY || platform.now() - this.since <= SPAN) return;
    this.isStale = true;
    this.limit = 0;
  }
}
