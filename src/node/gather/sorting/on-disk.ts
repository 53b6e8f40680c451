import { defineStep } from '../../../core/step/define';
import type { Hooks, Send, Step } from '../../../core/step/protocol';
import { compare } from '../../../transforms/gather/sorting/compare';
import type { Order } from '../../../transforms/gather/sorting/order';
import { itemAt, sizeAt } from './record';
import { HeldRecords, type Records } from './records';
import { Runs } from './runs';
import { Scratch } from './scratch';
import { Store } from './store';

/** About so many bytes of records are sent at a time. */
const BURST = 4096;

/** The step that sorts in `memory` bytes, with files in a new folder under `parent`. Only the shell can run it. */
export function sortOnDisk(order: Order, memory: number, parent: string): Step<unknown> {
  return defineStep('$sort', () => new DiskSort(order, memory, new Scratch(parent)));
}

class DiskSort implements Hooks<unknown, unknown> {
  /** Gone once the input is over. */
  private store: Store | undefined;
  private runs: Runs | undefined;
  private output: Records | undefined;
  private job: Promise<unknown> | undefined;
  private isStopped = false;
  private check: ((item: unknown) => void) | undefined;

  constructor(
    private readonly order: Order,
    private readonly memory: number,
    private readonly scratch: Scratch,
  ) {
    this.store = new Store(order, memory);
  }

  readonly item = (item: unknown): void => this.store?.add(item);

  stop(): void {
    this.isStopped = true;
    if (this.store?.keys?.isDoubtful) this.check = neighbourCheck(this.order);
  }

  more(send: Send<unknown>): boolean | Promise<unknown> {
    const { store, runs } = this;
    if (!store) return this.output !== undefined && this.sendSome(this.output, send);
    if (!this.isStopped) return store.isFull && this.wait(this.spill(store));
    this.store = undefined;
    if (runs) return this.wait(this.spill(store).then(async () => (this.output = await runs.merged())));
    this.output = new HeldRecords(store.block, store.sorted());
    return true;
  }

  close(): Promise<void> | undefined {
    const { runs, scratch } = this;
    this.store = this.output = undefined;
    if (!runs) return undefined;
    runs.isAbandoned = true;
    return Promise.allSettled([this.job]).then(() => scratch.remove());
  }

  private spill(store: Store): Promise<void> {
    if (store.count === 0) return Promise.resolve();
    const records = new HeldRecords(store.block, store.sorted());
    this.runs ??= new Runs(this.scratch, this.order, this.memory);
    return this.runs.add(records).then(() => store.clear());
  }

  private sendSome(records: Records, send: Send<unknown>): boolean | Promise<unknown> {
    for (let left = BURST; left > 0 && !records.isOver;) {
      const { block, start } = records;
      const item = itemAt(block, start);
      left -= sizeAt(block, start);
      this.check?.(item);
      send(item);
      const reading = records.advance();
      if (reading) return this.wait(reading);
    }
    return !records.isOver;
  }

  private wait(job: Promise<unknown>): Promise<unknown> {
    return (this.job = job.catch((error) => Promise.reject(this.scratch.explained(error))));
  }
}

/** If any two keys have no order among them, two that end up as neighbours have none. */
function neighbourCheck({ keyOf }: Order): (item: unknown) => void {
  let previous: unknown;
  return (item) => {
    const key = keyOf(item);
    if (previous !== undefined) compare(previous, key);
    previous = key;
  };
}
