import { Bucket } from '../../core/engine/bucket';
import { Runner, type Driver } from '../../core/engine/runner';
import { fault } from '../../core/errors';
import { show } from '../../core/show';
import type { Plan, Send } from '../../core/step/protocol';

/** A turn makes this many rounds at most, so that it is soon known when the output is no longer wanted. */
const ROUNDS = 64;
/** A turn ends when about this many items have left. */
const BURST = 16;

/** The steps of a `$recycle`, with the way from their end back to their top. */
export class Loop {
  private readonly top = new Bucket();
  private readonly output = new Bucket();
  private readonly runner: Runner;
  private isClosed = false;

  constructor(
    private readonly test: (item: unknown) => unknown,
    plans: Plan[],
    driver: Driver,
  ) {
    const { output } = this;
    const outlet = { put: (item: unknown) => output.put(item), hasRoom: () => output.size < BURST };
    this.runner = new Runner(plans, outlet, driver);
  }

  /** An asynchronous step in the loop is at work. */
  get isWaiting(): boolean {
    return this.runner.awaited !== undefined;
  }

  put(item: unknown): void {
    this.top.put(item);
  }

  close(isCutOff: boolean): void {
    this.isClosed = true;
    this.runner.close(isCutOff);
  }

  /** Has the steps let go of what they hold. */
  abandon(): unknown {
    return this.runner.abandon();
  }

  /** Goes round for a while, and tells whether there is more to do. */
  turn(send: Send<unknown>): boolean {
    const { runner, top, output } = this;
    let isAtRest = this.work(false);
    for (let round = 0, sent = 0; round < ROUNDS && sent < BURST; round++) {
      const wasFull = output.size >= BURST;
      while (output.size > 0) {
        const item = output.take();
        if (this.test(item)) this.sendBack(item);
        else {
          send(item);
          sent++;
        }
      }
      if (runner.hasEnded) send.end();
      if (wasFull) isAtRest = this.work(false);
      else if (runner.failure && isAtRest) throw runner.failure.error;
      else if (top.size > 0 && runner.isHungry()) isAtRest = this.work(true);
      else return false;
    }
    return true;
  }

  /** Makes the calls that are due. An error is held until what came before it is through, which this tells. */
  private work(feeds: boolean): boolean {
    const { runner } = this;
    try {
      if (feeds) runner.feed(this.top.take());
      else if (!runner.failure) runner.advance();
    } catch (error) {
      runner.breakOff(error);
    }
    return !runner.failure || runner.windDown();
  }

  private sendBack(item: unknown): void {
    if (!this.isClosed || this.runner.failure) this.top.put(item);
    else if (!this.runner.hasEnded) {
      const fix = 'Put the step that sends it above the $recycle.';
      throw fault(
        'ERR_BAD_ITEM',
        '$recycle',
        `${show(item)} was sent at the end, too late to go round. ${fix}`,
      );
    }
  }
}
