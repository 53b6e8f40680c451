import type { END } from '../symbols';
import type { Printing } from './page';

/** Hands items to the next element. */
export interface Send<T> {
  (item: T | typeof END): void;
  /** Ends the run early: nothing more is asked of the source. */
  end(): void;
  /** True once the run was ended early at or below this step, so that its input may be incomplete. */
  readonly is_cut_off: boolean;
}

/** Completes a call of an asynchronous step, or with an error fails the run. */
export type Done = (error?: unknown) => void;

/** A through: called with each item, it sends any number of items on. */
export type Step<In, Out = In> = (item: In, send: Send<Out>) => void;

/** What the engine calls during one run of a synchronous step. */
export interface Hooks<In, Out> {
  start?(send: Send<Out>): void;
  item: Step<In, Out>;
  /** The step stays open, and may send, until a returned promise settles. */
  stop?(send: Send<Out>): unknown;
  /**
   * The one way to pause in mid-output: continues the last call, of any hook, in pieces, each when the output has
   * moved on. True while there may be more. After a promise, for which the step stays open, it is asked again.
   */
  more?(send: Send<Out>): boolean | PromiseLike<unknown>;
  /** Lets go of what the step holds. It is called once, however the run ends, and a promise is waited for. */
  close?(): unknown;
  /** Declares that `item` does nothing but send this function's result, which lets the engine skip `send`. */
  map?: (item: In) => Out;
  /** Declares that the items are text or bytes, so that a string which is written with an encoding stands for bytes. */
  takesBytes?: true;
  /** Lets a driver that has a use for bytes go past `item`. */
  printing?: Printing;
  /** What the hooks get in place of the engine's own `send`. */
  send?: Send<Out>;
}

/** One call of an asynchronous step. It is complete when it has called `done`. */
export type AsyncCall<Out> = (send: Send<Out>, done: Done) => void;

/** What the engine calls during one run of an asynchronous step. `start` and `stop` run alone. */
export interface AsyncHooks<In, Out> {
  start?: AsyncCall<Out>;
  /** The calls that an item causes, in order. */
  calls(item: In): AsyncCall<Out>[];
  /** Asked after each call: one that continues it, made when its output has moved on. */
  more?(): AsyncCall<Out> | undefined;
  stop?: AsyncCall<Out>;
  /** The output of the calls in flight is no longer wanted. It may be called more than once. */
  cancel?(): void;
  /** The run is given up before the step's end: lets go of what it holds. */
  close?(): unknown;
  concurrency: number;
  ordered: boolean;
}

/** What a step may ask of whoever runs it. */
export interface Host {
  /** Whether `more` may give a promise. The engine alone runs a synchronous step to its end at once. */
  readonly canWait: boolean;
  /** Tells the user of a doubt, where there is a way to. */
  warn?(message: string): void;
  /** A faster way from UTF-8 to text. It gives nothing for bytes that it leaves to the step, as it does bad ones. */
  decodeUtf8?: (bytes: Uint8Array) => string | undefined;
}

/** A step as the engine knows it. `open` makes the state of one run. */
export type Plan =
  | { name: string; mode: 'sync'; open(send: Send<unknown>, host: Host): Hooks<unknown, unknown> }
  | { name: string; mode: 'async'; open(): AsyncHooks<unknown, unknown> };
