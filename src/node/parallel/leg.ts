import { Runner } from '../../core/engine/runner';
import type { Host, Plan } from '../../core/step/protocol';
import { Tray } from './tray';

/** Takes a batch, and tells whether more are wanted. */
export type Receiver = (items: unknown[]) => Promise<boolean>;

/** What a leg needs of its lane. */
export interface Surroundings {
  host: Host;
  /** A step is about to be waited for. */
  onWait(): void;
}

/** Some steps of a lane, which take each batch to its end. Their output goes on in batches of at most `most`. */
export class Leg {
  private readonly runner: Runner;
  private readonly tray: Tray;
  private failure: { error: unknown } | undefined;
  private isUnwanted = false;
  private isWoken = false;
  private isAbandoned = false;
  private resume = () => {};

  constructor(
    plans: readonly Plan[],
    private readonly next: Receiver,
    private readonly surroundings: Surroundings,
    most = 1024,
  ) {
    this.tray = new Tray(most);
    const { host } = surroundings;
    this.runner = new Runner(plans, this.tray, {
      host,
      wake: () => this.wake(),
      fail: () => this.wake(),
    });
  }

  /** The step whose call is not complete, if there is one. */
  get awaited(): string | undefined {
    return this.runner.awaited?.name;
  }

  /** Resolves when all output of the items has been handed on. What precedes an error is handed on before it. */
  readonly push: Receiver = async (items) => {
    const { runner, tray } = this;
    for (let at = 0; !this.isAbandoned;) {
      this.isWoken = false;
      at = this.advance(items, at);
      if (tray.size > 0) await this.handOn();
      else if (this.failure) throw this.failure.error;
      else if (this.isWoken) continue;
      else if (runner.awaited || runner.failure) await this.wait();
      else if (runner.isClosed ? runner.isFinished : at === items.length) return !runner.hasEnded;
    }
    return false;
  };

  /** Has the steps make their last calls. */
  close(): Promise<boolean> {
    this.runner.close();
    return this.push([]);
  }

  /** Fails without waiting for the calls in flight. */
  fail(error: unknown): void {
    this.failure ??= this.runner.failure ?? { error };
    this.wake();
  }

  abandon(): Promise<unknown> | undefined {
    this.isAbandoned = true;
    return this.runner.abandon();
  }

  private advance(items: readonly unknown[], from: number): number {
    const { runner } = this;
    let at = from;
    try {
      if (!runner.failure) runner.advance();
      if (at < items.length && runner.isHungry()) at = runner.feedAll(items, at, items.length, Infinity);
    } catch (error) {
      runner.breakOff(error);
    }
    if (runner.failure && runner.windDown()) this.failure ??= runner.failure;
    return at;
  }

  private async handOn(): Promise<void> {
    const items = this.tray.takeAll();
    if (this.isUnwanted || (await this.next(items))) return;
    this.isUnwanted = true;
    this.runner.close(true);
  }

  private wait(): Promise<void> {
    return new Promise((resolve) => {
      this.resume = resolve;
      this.surroundings.onWait();
    });
  }

  private wake(): void {
    this.isWoken = true;
    this.resume();
  }
}
