import type { Duplex } from 'node:stream';
import { schedule } from './clock';
import type { Failure } from './failure';
import { Inbox } from './inbox';
import { Outbox } from './outbox';

/** What does a stream's own work. It looks at its station's state on each turn, and keeps no events. */
export interface Worker {
  /** Works on about `quota` items, while the outbox has room. True when all is done, flushed and closed. */
  work(quota: number): boolean;
  /** The short cut for one item, when nothing waits and there is room. False if it cannot take it now. */
  takeAtOnce?(item: unknown): boolean;
  /** Calls back when all that it has taken is written, or with the error if it cannot be. */
  afterFlush?(callback: (error?: unknown) => void): void;
  /** The stream closes before the work is done: let go of everything. It never rejects. */
  abort?(): Promise<unknown> | void;
  /** It has taken items whose output is still to come. */
  readonly isBusy?: boolean;
  /** The name of a step that has yet to call `done` or `end`. */
  readonly awaited?: string;
  /** The streams inside this one that its items go through. */
  readonly members?: readonly Station[];
  /** A stream that it reads besides its input. */
  readonly sideSource?: Station;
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
  highWaterMark?: number;
}

/** A `.pipe()` between two of our streams. It outlasts the end, for a failure that comes later. */
export interface Link {
  from: Station;
  to: Station;
  /** False for `{ end: false }`. */
  ends: boolean;
}

/** The state behind one stream. docs/protocol.md tells how it changes. */
export class Station {
  readonly inbox = new Inbox();
  readonly outbox = new Outbox();
  worker!: Worker;

  above: Link[] = [];
  below: Link[] = [];
  /** Our streams that it is piped into now. */
  readers: Station[] = [];
  /** The foreign streams that it is piped into now, each with what stops watching it. */
  readonly foreignReaders: { stream: object; forget(): void }[] = [];
  /** Readers whose input was ended by someone else. One more item for them would be lost, and fails them. */
  readonly shutReaders: Station[] = [];
  /** The sources that a failure has taken it off, for `describe`. */
  readonly formerSources: Station[] = [];
  readonly foreignSources = new Set<object>();
  /** For the two ends of a row of inner streams: the stream that holds the row. */
  host: Station | undefined;
  /** For the lower end of such a row: a stream in the row whose failure waits for the host to take its items. */
  failingAbove: Station | undefined;

  /** No more input will come. */
  isInputOver = false;
  /** It wants no more input, and discards what comes. */
  isRefusing = false;
  /** It began to refuse before its input was over. */
  hasEndedEarly = false;
  /** Nobody wants its output, which is discarded. */
  isStopped = false;
  /** It was stopped because its readers went away, not because they had enough. */
  isAbandoned = false;
  /** The worker is done. Output may still wait in the outbox. */
  isDone = false;
  isEndPushed = false;
  isClosed = false;

  /** The failure that arose here or came from above. */
  failure: Failure | undefined;
  /** The failure below or inside for which it was closed. */
  cause: Failure | undefined;
  /** It does no work, because a failure that will close it is waiting for readers to catch up. */
  isHalted = false;
  /** `run` waits for it, and will hear its error. */
  isWatched = false;

  hadReader = false;
  hasLostReader = false;
  /** Somebody takes items by calling `read()`. */
  isPulled = false;
  isIterated = false;
  /** It runs with nobody reading it: a sink, or a stream that `run` or the like drains. */
  isDrained: boolean;
  hasDiscarded = false;

  /** The callbacks of a `write` and of `end` that have yet to be answered. */
  heldWrite: ((error?: unknown) => void) | undefined;
  heldEnd: (() => void) | undefined;
  /** The mean weight of what was last pushed into Node's buffer. */
  pushedWeight = 0;
  /** How many items it works on in one turn. */
  quota = 1;
  /** Writes from Node's side: how many between two looks at the clock, how many are left, and since when. */
  writeQuota = 1;
  writesLeft = 20;
  writesSince = 0;
  /** Node's side was seen empty, open and flowing to foreign listeners alone. Each call that may change that resets it. */
  isPlainFlow = false;
  isDue = false;
  isTurning = false;
  private watchers: Set<() => void> | undefined;
  private readonly takeDueTurn: () => void;

  constructor(
    readonly stream: Duplex,
    readonly traits: Traits,
    takeTurn: (station: Station) => void,
  ) {
    this.isDrained = traits.isSink === true;
    this.takeDueTurn = () => {
      this.isDue = false;
      takeTurn(this);
    };
  }

  /** Asks for a turn. */
  readonly wake = (): void => {
    if (this.isDue || this.isClosed) return;
    this.isDue = true;
    schedule(this.takeDueTurn);
  };

  /** Has `watcher` called once, after the next turn or when the stream closes. */
  watch(watcher: () => void): void {
    (this.watchers ??= new Set()).add(watcher);
  }

  notify(): void {
    const { watchers } = this;
    this.watchers = undefined;
    if (watchers) for (const watcher of watchers) watcher();
  }
}

/** The key under which a stream of ours keeps its station. */
export const STATION = Symbol('station');

/** The station of one of our streams, and nothing for any other value. */
export function stationOf(stream: unknown): Station | undefined {
  return (stream as { [STATION]?: Station } | null | undefined)?.[STATION];
}
