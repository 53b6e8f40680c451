import type { Outlet } from '../../core/engine/bucket';
import { NULL } from '../../core/symbols';
import type { Batch } from './inbox';
import { NO_LOANS, type Loan } from './loan';
import { estimate, ITEM_WEIGHT } from './weight';

/** Weighing an object costs more than passing it on, so a light one stands for this many after it. */
const SAMPLE = 31;

/** What a stream has put out and no reader has taken yet. */
export class Outbox implements Outlet {
  weight = 0;
  /** The weight at which there is no more room. It follows what the readers can take. */
  limit = 0;
  /** How many items have ever gone out. */
  total = 0;
  private items: unknown[] = [];
  private at = 0;
  private loans = NO_LOANS;
  private unweighed = 0;

  get size(): number {
    return this.items.length - this.at;
  }

  hasRoom(): boolean {
    return this.weight < this.limit;
  }

  put(item: unknown): void {
    if (typeof item === 'string') this.weight += item.length > ITEM_WEIGHT ? item.length : ITEM_WEIGHT;
    else if (typeof item === 'object' && item !== null) this.weight += this.weigh(item);
    else this.weight += ITEM_WEIGHT;
    this.items.push(item ?? NULL);
  }

  putAll({ items, weight }: Batch): void {
    if (this.items.length === 0) this.items = items.slice();
    else for (const item of items) this.items.push(item);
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
    if (items.length === 1) {
      this.weight = 0;
      return items.pop();
    }
    const item = items[this.at++];
    this.weight -= Math.floor(this.weight / size);
    // Dropping the taken part once it is the larger one keeps time linear and memory bounded.
    if (this.at >= size) {
      this.items = items.slice(this.at);
      this.at = 0;
    }
    return item;
  }

  /** Takes all that waits, as a batch. */
  takeAll(): Batch {
    const { at, weight, loans } = this;
    const batch = { items: at === 0 ? this.items : this.items.slice(at), weight, loans };
    this.total += batch.items.length;
    this.items = [];
    this.loans = NO_LOANS;
    this.at = 0;
    this.weight = 0;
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
