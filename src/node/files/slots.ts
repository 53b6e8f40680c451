import { shared } from './shared';

/** How many files are open at most. A write may need two more descriptors for a moment. */
const MOST = 48;

interface Pool {
  limit: number;
  taken: number;
  /** How many have ever been given out. */
  grants: number;
  /** How many are on their way to be given back. */
  leaving: number;
  /** What makes each idle holder close its file, the longest idle first. */
  idle: Set<() => void>;
  waiting: Set<() => void>;
}

const thePool = shared<Pool>('slots', () => ({
  limit: MOST,
  taken: 0,
  grants: 0,
  leaving: 0,
  idle: new Set(),
  waiting: new Set(),
}));

/** The right to keep a file open, among writes that are too many to have one each. */
export class Slot {
  private readonly pool = thePool();
  private isHeld = false;
  /** The number of its grant, if no other was out at that time. */
  private soleGrant: number | undefined;
  private leaving: Promise<void> | undefined;

  /** `giveUp` closes the file, and never rejects. */
  constructor(private readonly giveUp: () => Promise<void>) {}

  /** Resolves when the file may be open. It stays so until `rest` or `release`. */
  async take(): Promise<void> {
    const { pool } = this;
    await this.keep();
    if (this.isHeld) return;
    this.soleGrant = await new Promise((resolve) => {
      pool.waiting.add(() => resolve(pool.taken === 1 ? pool.grants : undefined));
      serve(pool);
    });
    this.isHeld = true;
  }

  /** Keeps others from claiming it. Resolves when it is clear whether the file is still open. */
  keep(): Promise<void> | undefined {
    this.pool.idle.delete(this.leave);
    return this.leaving;
  }

  /** The file stays open until another needs the slot. */
  rest(): void {
    if (this.isHeld) this.pool.idle.add(this.leave);
    serve(this.pool);
  }

  /** The file is closed. */
  release(): void {
    const { pool } = this;
    if (!this.isHeld) return;
    this.giveBack();
    if (pool.taken === 0) pool.limit = MOST;
  }

  /** The process is out of descriptors. Makes do with fewer, if there are any to spare. */
  shrink(): boolean {
    const { pool } = this;
    if (this.soleGrant === pool.grants) return false;
    // All that were let in together fail together, and count as one.
    if (pool.taken <= pool.limit) pool.limit = Math.max(1, pool.taken >> 1);
    this.giveBack();
    return true;
  }

  private giveBack(): void {
    this.isHeld = false;
    this.pool.taken--;
    serve(this.pool);
  }

  private readonly leave = (): void => {
    this.pool.leaving++;
    this.leaving = this.giveUp().then(() => {
      this.pool.leaving--;
      this.leaving = undefined;
      this.release();
    });
  };
}

function serve(pool: Pool): void {
  for (const grant of pool.waiting) {
    if (pool.taken >= pool.limit) break;
    pool.waiting.delete(grant);
    pool.taken++;
    pool.grants++;
    grant();
  }
  for (const leave of pool.idle) {
    if (pool.taken - pool.leaving + pool.waiting.size <= pool.limit) break;
    pool.idle.delete(leave);
    leave();
  }
}
