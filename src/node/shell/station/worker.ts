import type { Printing } from '../../../core/step/page';

/** The callback of a `write`. */
export type Answer = (error?: unknown) => void;

/** What does a stream's own work. It looks at its station's state on each turn, and keeps no events. */
export interface WorkerOf<Station> {
  /** Works on about `quota` items, while the outbox has room. True when all is done, flushed and closed. */
  work(quota: number): boolean;
  /** The short cut for one item, when nothing waits and there is room. False if it cannot take it now. */
  takeAtOnce?(item: unknown): boolean;
  /** For a sink that nobody reads: keeps the items, and sees by itself to getting a turn for them. False if it cannot. */
  gather?(items: readonly unknown[]): boolean;
  /** For such a sink: it could now keep the UTF-8 of strings in place of them. */
  readonly takesUtf8?: boolean;
  /** Keeps a copy of those bytes, as `gather` does items. It is busy from then on, even if they are none. */
  gatherBytes?(bytes: Uint8Array): void;
  /** That of its step, if it runs just one. */
  readonly printing?: Printing;
  /** Calls back when it is through with all that it has taken. Without this, a write waits until it is idle. */
  afterFlush?: (answer: Answer) => void;
  /** The stream closes before the work is done: lets go of everything. It never rejects, and is waited for. */
  abort?(): Promise<unknown> | void;
  /** It has taken items whose output is still to come without further input. It wakes its station when that ends. */
  readonly isBusy?: boolean;
  /** It could not start on another item now. By default, the same as `isBusy`. */
  readonly isFull?: boolean;
  /** Its end runs no code of the user's that could expect an atomic write above to be in place. */
  readonly endsQuietly?: boolean;
  /** It takes text or bytes, so that a string which is written with an encoding stands for bytes. */
  readonly takesBytes?: boolean;
  /** The name of a step that has yet to call `done` or `end`. */
  readonly awaited?: string;
  /** It closes code that is not ours, such as a generator. `over` is set once that has begun. */
  readonly cleanUp?: { readonly over: Promise<unknown> | undefined };
  /** The foreign writable that it feeds. */
  readonly foreignTarget?: ForeignTarget;
  /** The streams inside this one that its items go through. */
  readonly members?: readonly Station[];
  /** A stream that it reads besides its input. */
  readonly sideSource?: Station;
}

/** A foreign writable: the only thing that a failure does not wait for without end. */
export interface ForeignTarget {
  readonly stream: object;
  /** From now on the worker writes nothing to it, discards its input, and does not count as busy. */
  giveUp(): void;
}

/** What is fixed about a stream when it is made. */
export interface Traits {
  name: string;
  /** What its readable side carries. The default is 'items'. */
  mode?: 'items' | 'bytes' | 'text';
  /** It has no writable side. */
  isSource?: boolean;
  /** It runs with nobody reading it. */
  isSink?: boolean;
  /** It must get all its input, so a stop from below goes no further. */
  isKeeper?: boolean;
  /** It has no use for the items, so it may join a stream that has discarded some. */
  isPassive?: boolean;
  /** An item's output follows at once. */
  isSync?: boolean;
  /** The name that its errors carry, if it is a part of another stream which the user knows it as. */
  speaksFor?: string;
  /** The path or descriptor of the file that it reads. */
  reads?: string | number;
  /** The absolute paths of the files that it has found, for a glob. */
  matches?: ReadonlySet<string>;
  highWaterMark?: number;
}
