/** When threads start, and how large jobs are. None of it has a bearing on the result. */
export interface Tuning {
  /** The main thread works alone until it has spent this many milliseconds, or read this many bytes. */
  milliseconds: number;
  bytes: number;
  largestBlock: number;
  largestBatch: number;
}

/** Starting a thread takes about 50 ms. */
export const TUNING: Tuning = {
  milliseconds: 50,
  bytes: 2 * 1024 * 1024,
  largestBlock: 1024 * 1024,
  largestBatch: 4096,
};

/** Milliseconds for one job. Shorter ones cost more messages, and longer ones leave threads idle at the end. */
const AIM = 20;

/** The size of the next job, which follows the time that the last ones took. */
export class Pace {
  size: number;
  /** Even the smallest job takes long. */
  isSlow = false;

  constructor(
    private readonly least: number,
    private readonly most: number,
  ) {
    this.size = Math.min(least, most);
  }

  note(size: number, milliseconds: number): void {
    if (size === 0) return;
    const fitting = Math.floor(Math.min((size * AIM) / milliseconds, Math.max(this.size, 4 * size)));
    // The time of a job that was small for lack of input is mostly overhead, and no reason for smaller ones.
    const floor = milliseconds > AIM ? this.least : this.size;
    this.size = Math.min(this.most, Math.max(floor, fitting));
    this.isSlow = milliseconds > AIM && fitting < this.least;
  }
}
