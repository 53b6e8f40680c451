import type { Duplex } from 'node:stream';
import { platform } from '#platform';
import { schedule } from './clock';
import type { Failure } from './failure';
import { Inbox } from './inbox';
import { Outbox } from './outbox';
import { Port } from './port';
import { Sides } from './states';
import type { Traits, WorkerOf } from './worker';

/** What does a stream's own work. */
export type Worker = WorkerOf<Station>;

/** A `.pipe()` between two of our streams. It outlasts the end, for a failure that comes later. */
export interface Link {
  from: Station;
  to: Station;
  /** False for `{ end: false }`. */
  ends: boolean;
}

/** Who takes items by asking for them: a caller of `read()`, or a `for await` loop. */
export type Taker = 'caller' | { requests: number };

/** What `run` or `new_stream` has settled for a stream and those around it. */
export interface Terms {
  patience?: number;
  /** Holds the commits of atomic writes back. */
  transaction?: { admit(writer: Station): boolean };
}

/** The state behind one stream. docs/protocol.md tells how it changes. */
export class Station extends Sides {
  readonly inbox = new Inbox();
  readonly outbox: Outbox;
  readonly port = new Port();
  worker!: Worker;

  // Its place in the graph, which graph.ts and the Duplex's links.ts keep.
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
  /** The stream that it works inside of. */
  owner: Station | undefined = undefined;
  /** The same, for the two ends of a row alone. */
  host: Station | undefined = undefined;
  taker: Taker | undefined = undefined;
  terms: Terms | undefined = undefined;

  /** The failure that arose here or came from above. */
  failure: Failure | undefined = undefined;
  /** The failure below or inside for which it was closed. */
  cause: Failure | undefined = undefined;
  /** For the lower end of a row: a stream in the row whose failure waits for the host to take its items. */
  failingAbove: Station | undefined = undefined;
  /** How many sweeps keep new input out until it is empty. */
  gates = 0;
  /** How many failed readers are about to close it. Until then it is not stopped, which would be a good end. */
  losses = 0;
  /** It runs with nobody reading it: a sink, or a stream that `run` or the like drains. */
  isDrained: boolean;
  /** Items are gone, so that a reader who comes now would get only a part. */
  hasDiscarded = false;

  /** How many items it works on in one turn. */
  quota = 1;
  isDue = false;
  isTurning = false;
  /** Ends a short cut that holds only while nothing changes. */
  onWake: (() => void) | undefined = undefined;
  /** Its turn waits for a break for timers and I/O. */
  private isPostponed = false;
  private hearers = 0;
  private watchers: Set<() => void> | undefined = undefined;
  private readonly takeDueTurn: () => void;

  constructor(
    readonly stream: Duplex,
    readonly traits: Traits,
    takeTurn: (station: Station) => void,
  ) {
    super();
    this.outbox = new Outbox(traits.highWaterMark);
    this.isDrained = traits.isSink === true;
    this.takeDueTurn = () => {
      if (!this.isDue) return;
      this.isDue = false;
      takeTurn(this);
    };
  }

  /** `run` or the like waits for it. */
  get isWatched(): boolean {
    return this.hearers > 0;
  }

  get isIterated(): boolean {
    return typeof this.taker === 'object';
  }

  /** Its writer has ended it, or with 'foresee' is known to have no more. */
  endInput(event: 'end' | 'foresee' = 'end'): void {
    if (this.change('input', event)) this.wake();
  }

  /** It wants no more input. Those above it will see that on their next turn. */
  refuse(): void {
    if (this.isRefusing) return;
    if (!this.change('input', this.state.input === 'ended' && this.inbox.size === 0 ? 'spend' : 'refuse'))
      return;
    this.inbox.clear();
    for (const { from } of this.above) from.hurry();
    this.hurry();
  }

  /** The worker is done, or has only its commit left. */
  advance(event: 'prepare' | 'pledge' | 'finish'): boolean {
    if (!this.change('work', event)) return false;
    if (event !== 'prepare') this.refuse();
    this.wake();
    return true;
  }

  /** A reader has come or gone, or the output is not wanted. */
  noteReaders(event: 'greet' | 'resume' | 'lose' | 'stop' | 'abandon' | 'drop'): void {
    this.change('output', event);
    if ((event === 'greet' || event === 'resume') && this.taker === 'caller') this.taker = undefined;
  }

  /** Halts it for a failure below, or lets it go on. Tells whether that was a change. */
  hold(event: 'halt' | 'spare'): boolean {
    return this.change('health', event);
  }

  /** Makes this its failure, which it holds until it has closed. */
  carry(failure: Failure): void {
    this.failure = failure;
    failure.hold();
    this.outbox.close();
    this.change('health', 'fail');
  }

  /** Notes why it is going to be closed. It holds that failure until it has. */
  blame(cause: Failure): void {
    if (this.cause) return;
    this.cause = cause;
    if (this.isWatched) cause.hear();
    if (!this.isClosed) cause.hold();
  }

  /** Its failure counts for nothing. `worker` takes the place of the one that failed. */
  forgive(worker: Worker): void {
    this.failure?.hear();
    this.release();
    this.failure = this.cause = undefined;
    this.worker = worker;
    this.change('health', 'forgive');
    this.refuse();
    this.wakeSources();
    this.wake();
  }

  close(): void {
    this.change('health', 'close');
  }

  /** Lets go of the failures that it holds. */
  release(): void {
    this.failure?.release();
    this.cause?.release();
  }

  /** Somebody waits for it who will hear its error. Gives what ends that. */
  hear(): () => void {
    this.hearers++;
    return () => void this.hearers--;
  }

  /** Lets it run with nobody reading it. */
  drain(): void {
    this.isDrained = true;
    this.wake();
  }

  /** Asks for a turn. */
  readonly wake = (): void => {
    this.onWake?.();
    if (this.isDue || this.isClosed) return;
    this.isDue = true;
    this.isPostponed = !schedule(this.takeDueTurn);
  };

  /** Asks for a turn that waits for no break. An early end must go up before the end that follows it is seen below. */
  private hurry(): void {
    this.onWake?.();
    if ((this.isDue && !this.isPostponed) || this.isClosed) return;
    this.isDue = true;
    this.isPostponed = false;
    platform.nextTick(this.takeDueTurn);
  }

  wakeSources(): void {
    for (const { from } of this.above) from.wake();
  }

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

/**
 * The key under which a stream of ours keeps its station. Copies of the package share it, and so work together as
 * one. A change to the protocol raises the number, which makes streams of other versions foreign ones.
 */
export const STATION = Symbol.for('steamduct.station.1');

/** The station of one of our streams, and nothing for any other value. */
export function stationOf(stream: unknown): Station | undefined {
  return (stream as { [STATION]?: Station } | null | undefined)?.[STATION];
}
