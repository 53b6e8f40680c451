import type { Order } from '../../../transforms/gather/sorting/order';
import type { Block } from './block';
import { compareKeys, itemAt } from './record';
import type { Records, RunRecords } from './records';

/** A run during a merge. `rank` is its place in the input, and `key` that of its present record, for a sorter. */
interface Head {
  records: RunRecords;
  rank: number;
  key: unknown;
}

/** The records of several runs in one order. Of equal ones, those of the earlier run come first. */
export class Merge implements Records {
  /** A binary heap, with the run whose record is next on top. */
  private readonly heap: Head[];

  /** Each run must be at its first record. */
  constructor(
    runs: readonly RunRecords[],
    private readonly order: Order,
  ) {
    this.heap = runs.map((records, rank) => ({ records, rank, key: this.keyOf(records) }));
    for (let at = runs.length >> 1; at >= 0; at--) this.sink(at);
  }

  get isOver(): boolean {
    return this.heap.length === 0;
  }

  get block(): Block {
    return this.heap[0].records.block;
  }

  get start(): number {
    return this.heap[0].records.start;
  }

  advance(): Promise<void> | undefined {
    const reading = this.heap[0].records.advance();
    if (reading) return reading.then(() => this.settle());
    this.settle();
    return undefined;
  }

  private settle(): void {
    const { heap } = this;
    const top = heap[0];
    if (top.records.isOver) {
      heap[0] = heap[heap.length - 1];
      heap.pop();
    } else top.key = this.keyOf(top.records);
    if (heap.length > 1) this.sink(0);
  }

  private sink(from: number): void {
    const { heap } = this;
    const head = heap[from];
    let at = from;
    for (let child = 2 * at + 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && this.precedes(heap[child + 1], heap[child])) child++;
      if (this.precedes(head, heap[child])) break;
      heap[at] = heap[child];
    }
    heap[at] = head;
  }

  private precedes(a: Head, b: Head): boolean {
    const { sorter, sign } = this.order;
    const order = sorter
      ? sorter(a.key, b.key)
      : compareKeys(a.records.block.view, a.records.start, b.records.block.view, b.records.start, 0);
    return (sign * order || a.rank - b.rank) < 0;
  }

  private keyOf({ block, start }: RunRecords): unknown {
    const { sorter, keyOf } = this.order;
    return sorter && keyOf(itemAt(block, start));
  }
}
