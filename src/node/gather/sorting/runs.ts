import type { Order } from '../../../transforms/gather/sorting/order';
import { Block } from './block';
import { Merge } from './merge';
import { sizeAt } from './record';
import { RunRecords, type Records, type Run } from './records';
import type { Scratch, ScratchFile } from './scratch';

/** The most runs that are merged at once. */
const FAN_IN = 64;
/** The bytes of one write, and at most of one read. */
const LARGE = 2 ** 19;
const SMALL = 2 ** 12;

/** The sorted runs on the disk. They share a file, so that two are open at most, however many runs there are. */
export class Runs {
  /** Work that is under way is to end soon, done or not. */
  isAbandoned = false;
  private file: ScratchFile | undefined;
  private runs: Run[] = [];
  private readonly pending = new Block(SMALL, 2 * LARGE);
  /** A merge holds a record of each run, so large records lower the fan-in. */
  private largestRecord = 1;

  constructor(
    private readonly scratch: Scratch,
    private readonly order: Order,
    private readonly memory: number,
  ) {}

  /** Writes the records as one more run. */
  async add(records: Records): Promise<void> {
    const { pending } = this;
    const file = (this.file ??= await this.scratch.newFile());
    const from = file.size + pending.used;
    while (!records.isOver && !this.isAbandoned) {
      await this.fill(records);
      if (pending.used >= LARGE) await file.append(pending);
    }
    this.runs.push({ from, to: file.size + pending.used });
  }

  /** All records in one order, unless it is abandoned. Too many runs are first merged into fewer. */
  async merged(): Promise<Records | undefined> {
    const fanIn = Math.max(2, Math.min(FAN_IN, Math.floor(Math.max(this.memory, 8e6) / this.largestRecord)));
    while (this.file && !this.isAbandoned) {
      const { file, runs } = this;
      await file.append(this.pending);
      if (runs.length <= fanIn) return this.merge(file, runs);
      this.file = undefined;
      this.runs = [];
      for (let at = 0; at < runs.length && !this.isAbandoned; at += fanIn) {
        await this.add(await this.merge(file, runs.slice(at, at + fanIn)));
      }
      await this.scratch.drop(file);
    }
    return undefined;
  }

  /** Copies records until it is time to write, or to wait for a read. */
  private fill(records: Records): Promise<void> | undefined {
    const { pending } = this;
    while (!records.isOver && pending.used < LARGE) {
      const { block, start } = records;
      const size = sizeAt(block, start);
      if (size > this.largestRecord) this.largestRecord = size;
      pending.addFrom(block, start, size);
      const reading = records.advance();
      if (reading) return reading;
    }
    return undefined;
  }

  private async merge(file: ScratchFile, runs: Run[]): Promise<Merge> {
    const share = Math.max(SMALL, Math.min(LARGE, Math.floor(this.memory / 4 / runs.length)));
    const all = runs.map((run) => new RunRecords(file, run, new Block(Math.min(share, run.to - run.from))));
    await Promise.all(all.map((records) => records.refill()));
    return new Merge(all, this.order);
  }
}
