import { Bucket } from '../../core/engine/bucket';
import { Runner, type Driver } from '../../core/engine/runner';
import { fault } from '../../core/errors';
import { show } from '../../core/show';
import type { Plan, Send } from '../../core/step/protocol';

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
    this.runner = new Runner(plans, { put: (item) => this.output.put(item), hasRoom: () => true }, driver);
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

  /** Goes round at most `rounds` times, and tells whether there is more to do. */
  turn(send: Send<unknown>, rounds: number): boolean {
    const { runner, top } = this;
    runner.advance();
    for (let round = 0; round < rounds; round++) {
      while (this.output.size > 0) this.route(this.output.take(), send);
      if (runner.hasEnded) send.end();
      if (top.size === 0 || !runner.isHungry()) return false;
      runner.feed(top.take());
    }
    return true;
  }

  private route(item: unknown, send: Send<unknown>): void {
    if (!this.test(item)) send(item);
    else if (!this.isClosed) this.top.put(item);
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
