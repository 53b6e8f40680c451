import { NO_LOANS, type Loan } from './loan';
import { weightOf } from './pace';

/** Items that travel together. Several readers may share one batch, so nobody changes it. */
export interface Batch {
  readonly items: readonly unknown[];
  readonly weight: number;
  readonly loans: readonly Loan[];
}

const NONE: readonly unknown[] = [];

/** What a stream has received and not yet worked on: the items from `at` on, of one batch at most. */
export class Inbox {
  items = NONE;
  at = 0;
  /** How many items have ever come in. */
  total = 0;
  /** The encoding with which the one item that waits was written, if it was given one. */
  encoding: BufferEncoding | undefined = undefined;
  /** The mean weight of an item, if the sender told it. */
  private share: number | undefined;
  private loans = NO_LOANS;
  private readonly single: unknown[] = [undefined];

  get size(): number {
    return this.items.length - this.at;
  }

  /** Takes a batch, when empty. */
  accept({ items, weight, loans }: Batch): void {
    for (const loan of loans) loan.hold();
    this.loans = loans;
    this.items = items;
    this.share = Math.ceil(weight / items.length);
    this.total += items.length;
  }

  /** Takes one item, behind those that wait. */
  add(item: unknown, encoding?: BufferEncoding): void {
    this.total++;
    this.encoding = this.size === 0 ? encoding : undefined;
    if (this.size > 0) {
      // Indexes stay as they are: a step that is working through the batch may have caused this write.
      this.items = [...this.items, item];
    } else {
      this.single[0] = item;
      this.items = this.single;
      this.share = undefined;
    }
  }

  take(): unknown {
    const item = this.items[this.at];
    this.moveTo(this.at + 1);
    return item;
  }

  /** Takes all that waits, as a batch. */
  takeAll(): Batch {
    const { at, share, loans } = this;
    const items = at === 0 && this.items !== this.single ? this.items : this.items.slice(at);
    this.clear();
    return { items, weight: items.length * (share ?? weightOf(items[0])), loans };
  }

  /** The items before this index have been worked on. */
  moveTo(index: number): void {
    if (index < this.items.length) this.at = index;
    else this.clear();
  }

  clear(): void {
    this.items = NONE;
    this.loans = NO_LOANS;
    this.encoding = undefined;
    this.at = 0;
    this.single[0] = undefined;
  }
}
