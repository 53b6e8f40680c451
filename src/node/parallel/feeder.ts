import type { Batch } from '../shell';
import type { Block, Order, Outcome } from './messages';
import type { Pace } from './pace';

/** The items that wait before the stream. */
export interface Supply {
  readonly size: number;
  take(): unknown;
  takeAll(): Batch;
}

/** A job that is ready to be given out. */
export interface Task {
  order: Order;
  /** In the unit of the feeder's pace. */
  size: number;
  /** Any lane can do it. Else it is the main thread's, and no other is made before its outcome is known. */
  isShared: boolean;
}

/** Makes jobs of the input. */
export interface Feeder {
  readonly pace: Pace;
  /** Roughly the bytes that it has made jobs of. */
  readonly total: number;
  /** The bytes that it is known to have besides. */
  readonly waiting?: number;
  /** What a thread needs to see before its first job. */
  readonly head: readonly Block[];
  /** That is complete, for an input of bytes or text. */
  readonly hasHead?: boolean;
  /** It holds nothing that a job has yet to be made of. */
  readonly isEmpty: boolean;
  /** The error for an item that it cannot take. It takes none after that one. */
  readonly refusal: Error | undefined;
  /** Takes what fits into the next job. */
  fill(): void;
  /** The next job, however small, if one can be made. With `isOver`, the supply gets no more. */
  next(mayShare: boolean, isOver: boolean): Task | undefined;
  /** Learns how a job has ended. */
  settle(task: Task, outcome: Outcome): void;
}
