import type { Outlet } from '../../core/engine/bucket';
import { NULL } from '../../core/symbols';
import type { Batch } from './inbox';
import { NO_LOANS, type Loan } from './loan';
import { estimate, ITEM_WEIGHT } from './weight';

/** Weighing an object costs more than passing it on, so a light one stands for this many after it. */
const SAMPLE = 31;

/**
 * Batches are cut from this. Unlike `[]`, a cut has room for its items, and V8 never has to change the kind of
 * its elements. Growing and changing took a fifth of the time of a chain.
 */
const BLANK: unknown[] = Array.from({ length: 2048 });

/** What a stream has put out and no reader has taken yet. */
export class Outbox implements Outlet {
  weight = 0;
  /** The weight at which there is no more room. It follows what the readers can take. */
  limit = 0;
  /** How many items have ever gone out. */
  total = 0;
  /** Those from `at` to `end` wait. */
  private items = BLANK.slice(0, 1);
  private at = 0;
  private end = 0;
  private loans = NO_LOANS;
  private unweighed = 0;

  get size(): number {
    return this.end - this.at;
  }

  hasRoom(): boolean {
    return this.weight < this.limit;
  }

  put(item: unknown): void {
    if (typeof item === 'string') this.weight += item.length > ITEM_WEIGHT ? item.length : ITEM_WEIGHT;
    else if (typeof item === 'object' && item !== null) this.weight += this.weigh(item);
    else this.weight += ITEM_WEIGHT;
    this.items[this.end++] = item ?? NULL;
  }

  putAll({ items, weight }: Batch): void {
    if (this.end > 0) for (const item of items) this.items[this.end++] = item;
    else [this.items, this.end] = [items.slice(), items.length];
    this.weight += weight;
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
    if (size === 1) {
      this.weight = this.at = this.end = 0;
      return item;
    }
    this.weight -= Math.floor(this.weight / size);
    // Dropping the taken part once it is the larger one keeps time linear and memory bounded.
    if (this.at >= size) {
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
    this.items = BLANK.slice(0, end + (end >> 3));
    this.loans = NO_LOANS;
    this.weight = this.at = this.end = 0;
    return batch;
  }

  private weigh(item: object): number {
    if (ArrayBuffer.isView(item)) return Math.max(ITEM_WEIGHT, item.byteLength);
    if (this.unweighed-- > 0) return ITEM_WEIGHT;
    const weight = estimate(item);
    this.unweighed = weight > ITEM_WEIGHT ? 0 : SAMPLE;
    return Math.max(ITEM_WEIGHT, weight);
  }
}
