import { checkComparable } from '../../../transforms/gather/sorting/compare';
import { sortedIndexes, type Order } from '../../../transforms/gather/sorting/order';
import { radixSort } from '../../../transforms/gather/sorting/radix';
import { Block } from './block';
import { KeyWriter } from './key-bytes';
import { addRecord, itemAt, RecordDigits, sizeAt } from './record';

/** The bytes that sorting takes for each record. */
const TABLES = 16;
/** Records are found by 32-bit offsets. */
const LARGEST = 2 ** 30;
const FIRST_SIZE = 2 ** 16;

/** The items that are in memory. As bytes they have a known size, and hold on to nothing else. */
export class Store {
  readonly block: Block;
  /** With a sorter the records have no keys. */
  readonly keys: KeyWriter | undefined;
  count = 0;
  private readonly limit: number;
  private firstKey: unknown = undefined;

  constructor(
    private readonly order: Order,
    memory: number,
  ) {
    // A sorter needs the keys as values, which take several times the room of their bytes.
    this.limit = Math.min(LARGEST, Math.ceil(order.sorter ? memory / 6 : memory));
    this.block = new Block(FIRST_SIZE, this.limit + FIRST_SIZE);
    this.keys = order.sorter ? undefined : new KeyWriter(this.block);
  }

  get isFull(): boolean {
    return this.block.used + TABLES * this.count >= this.limit;
  }

  add(item: unknown): void {
    const { keyOf } = this.order;
    const key = keyOf(item);
    if (this.keys) checkComparable((this.firstKey ??= key), key);
    addRecord(this.block, item, key, this.keys);
    this.count++;
  }

  /** Where the records start, in their order. */
  sorted(): Uint32Array {
    const { block, order } = this;
    const starts = new Uint32Array(this.count);
    for (let index = 0, at = 0; index < starts.length; index++, at += sizeAt(block, at)) starts[index] = at;
    if (this.keys) {
      radixSort(starts, new RecordDigits(block.view), order.sign);
      return starts;
    }
    const { keyOf } = order;
    const keys = Array.from(starts, (start) => keyOf(itemAt(block, start)));
    return Uint32Array.from(sortedIndexes(keys, order), (index) => starts[index]);
  }

  clear(): void {
    this.count = this.block.used = 0;
  }
}
