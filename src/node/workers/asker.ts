import { platform } from '#platform';
import { Cursor } from '../../core/duct/cursor';
import type { Values } from '../../core/duct/source';
import { END } from '../../core/symbols';
import {
  awaitCleanUp,
  fail,
  isEchoOfClosing,
  patienceOf,
  unlessAbrupt,
  type Station,
  type Worker,
} from '../shell';

/** Milliseconds for which a generator that is busy when it is to close may go without answering. */
const GRACE = { listening: 30_000, silent: 5000, abrupt: 250 };

/** Milliseconds for which it asks on without a turn, and the items between two looks at the clock. */
const STRETCH = 3;
const GLANCE = 8;

/** Sends what an async iterable gives, and closes it. */
export abstract class Asker implements Worker {
  readonly cleanUp: { over: Promise<unknown> | undefined } = { over: undefined };
  protected cursor: Cursor | undefined;
  protected wasAsked = false;
  private isAsking = false;
  private isOver = false;
  /** What it threw after it was told to close. */
  private thrown: { error: unknown } | undefined;

  constructor(
    protected readonly station: Station,
    private readonly values: Values<unknown>,
  ) {
    // Some, such as readline's, keep only what comes after their iterator was made.
    if (typeof values !== 'function') this.cursor = new Cursor(values);
  }

  work(): boolean {
    if (this.isOver || this.cleanUp.over) return this.isOver;
    if (this.station.isStopped) this.leave();
    else if (!this.isAsking) this.ask(0, platform.now() + STRETCH);
    return this.isOver;
  }

  abort(): Promise<unknown> {
    // As in a for-of loop, the first error wins over one from closing the iterator.
    return (this.cleanUp.over ??= this.close()).catch(() => {});
  }

  /** Whether to ask for the next item, given that there is room for it. */
  protected abstract mayAsk(cursor: Cursor | undefined, isFirstOfTurn: boolean): boolean;

  private ask(count: number, until: number): void {
    const { station } = this;
    if (!station.outbox.hasRoom() || !this.mayAsk(this.cursor, count === 0)) return;
    this.wasAsked = this.isAsking = true;
    (this.cursor ??= new Cursor(this.values)).nextAsync().then(
      ({ done, value }) => {
        this.isAsking = false;
        if (this.cleanUp.over) return;
        station.wake();
        if (done) this.isOver = true;
        else if (value === END) this.leave();
        else if (!station.isStopped) {
          station.outbox.put(value);
          // Answers that come without a pause make a batch. The turn delivers each as soon as there is one.
          const isLong = count % GLANCE === 0 && platform.now() > until;
          if (!isLong && !station.isHalted) this.ask(count + 1, until);
        }
      },
      (error: unknown) => {
        if (!this.cleanUp.over) fail(station, error);
        else if (!isEchoOfClosing(error)) this.thrown = { error };
      },
    );
  }

  private leave(): void {
    const { station } = this;
    this.cleanUp.over = this.close().then(
      () => ((this.isOver = true), station.wake()),
      (error: unknown) => fail(station, error),
    );
  }

  protected async close(): Promise<void> {
    const { station, cursor } = this;
    if (!cursor?.isOpen) return;
    const limit = (isAbrupt: boolean) => {
      if (!cursor.isAsking) return unlessAbrupt(isAbrupt);
      if (isAbrupt) return cursor.canBeStopped ? unlessAbrupt(true) : GRACE.abrupt;
      if (cursor.isListening) return GRACE.listening;
      // A member is at work on an item, which a source is not.
      const patience = station.traits.isSource ? patienceOf(station) : undefined;
      return Math.max(GRACE.abrupt, patience ?? GRACE.silent);
    };
    const closing = (async () => {
      await cursor.leave();
      // The answer to an open request comes by a longer way.
      await Promise.resolve().then().then();
      if (this.thrown) throw this.thrown.error;
    })();
    const fix = 'Make it a generator function that takes { signal }, and stop when that fires.';
    await awaitCleanUp(station, closing, { name: cursor.name, doing: 'was told to close', limit, fix });
  }
}
