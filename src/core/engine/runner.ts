import { isInputFault } from '../errors';
import type { Host, Plan } from '../step/protocol';
import { AsyncStage } from './async-stage';
import { Bucket, type Outlet } from './bucket';
import type { Stage, Supervisor } from './stage';
import { Straight } from './straight';
import { SyncStage } from './sync-stage';

/** Whoever drives a runner: `pull`, a stream, or an enclosing step. */
export interface Driver {
  /** What steps may ask of it. By default, nothing. */
  readonly host?: Host;
  /** Asks for a call of `advance`, soon but not from inside this call. */
  wake(): void;
  /** A step has failed outside any call of the driver's. */
  fail(error: unknown): void;
}

/**
 * The engine: takes items through a row of steps, depth first and without recursion.
 * A driver calls `advance`, then `feed` while `isHungry`, and `close` at the end. What steps throw comes out.
 */
export class Runner implements Supervisor {
  readonly stages: Stage[] = [];
  readonly host: Host;
  /** The last call of `advance` ran out of budget, not out of work. */
  isInterrupted = false;
  isClosed = false;
  /** The first error. */
  failure: { error: unknown } | undefined;
  private readonly straight: Straight | undefined;
  private readonly gate: number;
  private endedAt = -1;
  /** The position of the first stage that still works. Those above it have failed, or fed one that has. */
  private top = 0;
  private isFresh = true;

  constructor(
    plans: readonly Plan[],
    private readonly outlet: Outlet,
    private readonly driver: Driver,
  ) {
    this.host = driver.host ?? { canWait: false };
    let input = new Bucket();
    plans.forEach((plan, position) => {
      const next = new Bucket();
      const place = {
        position,
        input,
        output: position === plans.length - 1 ? outlet : next,
        supervisor: this,
      };
      this.stages.push(
        plan.mode === 'sync'
          ? new SyncStage(plan.name, plan.open, place)
          : new AsyncStage(plan.name, plan.open(), place),
      );
      input = next;
    });
    this.straight = Straight.over(this.stages, this);
    const firstAsync = plans.findIndex((plan) => plan.mode === 'async');
    this.gate = firstAsync < 0 ? plans.length - 1 : firstAsync;
  }

  /** A step has ended the run, so the source is needed no more. */
  get hasEnded(): boolean {
    return this.endedAt >= 0;
  }

  /** Every step has made its last call. */
  get isFinished(): boolean {
    return this.stages[this.stages.length - 1].isFinished;
  }

  /** A step whose call is not complete yet, if there is one. */
  get awaited(): Stage | undefined {
    return this.stages.find((stage) => stage.isWaiting);
  }

  /** Whether an item would be worked on at once. Nothing is read ahead, since a step may yet end the run. */
  isHungry(): boolean {
    if (this.isClosed || this.isInterrupted || this.failure) return false;
    for (let position = this.gate; position >= 0; position--)
      if (!this.stages[position].isFree()) return false;
    return true;
  }

  /** Takes an item as far as it can go, when hungry. Tells whether the runner is hungry again. */
  feed(item: unknown, budget = Infinity): boolean {
    if (this.straight) return this.goOn(this.straight.carry(item), budget);
    this.stages[0].input.put(item);
    return this.goOn(0, budget);
  }

  /** Feeds a stretch of a list, when hungry and for as long as that lasts. Gives the index it stopped at. */
  feedAll(items: readonly unknown[], from: number, to: number, budget: number): number {
    const { straight } = this;
    const stretch = { from, to };
    for (let isHungry = true; isHungry && stretch.from < to;) {
      isHungry = straight
        ? this.goOn(straight.carryAll(items, stretch), budget)
        : this.feed(items[stretch.from++], budget);
    }
    return stretch.from;
  }

  /** Makes the calls that are due, at most `budget` per step. */
  advance(budget = Infinity, from = this.isFresh ? 0 : this.stages.length - 1): void {
    const { stages } = this;
    const last = stages.length - 1;
    let left = budget * stages.length;
    let position = from;
    this.isFresh = false;
    while (position >= this.top && left > 0) {
      const isInputOver = position === this.top ? this.isClosed : stages[position - 1].isFinished;
      if (stages[position].work(isInputOver && !this.failure)) {
        left--;
        if (position < last) position++;
      } else {
        position--;
      }
    }
    this.isInterrupted = position >= this.top;
  }

  /** No more input will come. With `isCutOff`, that is because the output is no longer wanted. */
  close(isCutOff = false): void {
    this.isClosed = true;
    if (isCutOff) this.cutOff(this.stages.length);
  }

  /** Notes an error that came out of a call, or from the source. */
  breakOff(error: unknown): void {
    // A plain map leaves no mark, but it is called only when nothing waits anywhere.
    const position = this.stages.findLastIndex((stage) => stage instanceof SyncStage && stage.isCalling);
    if (position >= 0) (this.stages[position] as SyncStage).isCalling = false;
    this.noteFailure(error, position);
  }

  /**
   * After a failure: takes what had been sent through the steps below, with no last call, and tells whether
   * that is done. If one of them ends the run, an error about input that nobody wants any more is dropped.
   */
  windDown(budget = Infinity): boolean {
    for (;;) {
      try {
        this.flushPlainSteps();
        this.advance(budget);
        break;
      } catch (error) {
        this.breakOff(error);
      }
    }
    if (this.top <= this.endedAt && this.top < this.stages.length && isInputFault(this.failure?.error)) {
      this.failure = undefined;
      void this.abandon(this.top);
    }
    return !this.failure || this.stages.every((stage, position) => position < this.top || stage.isIdle);
  }

  /** Resolves when no call is in flight. Nothing if none is. */
  afterCalls(): Promise<unknown> | undefined {
    const busy = this.stages.filter(
      (stage): stage is AsyncStage => stage instanceof AsyncStage && stage.isWaiting,
    );
    return busy.length > 0
      ? Promise.all(busy.map((stage) => new Promise((done) => stage.afterCalls(done))))
      : undefined;
  }

  /** The run is given up: has each step let go of what it holds. The first error has been told, so it never rejects. */
  abandon(count = this.stages.length): Promise<unknown> | undefined {
    const closing = this.stages.slice(0, count).flatMap((stage) => {
      try {
        return stage.close?.() ?? [];
      } catch {
        return [];
      }
    });
    return closing.length > 0 ? Promise.allSettled(closing) : undefined;
  }

  endAt(position: number): void {
    this.isClosed = true;
    this.cutOff(position);
    this.driver.wake();
  }

  isCutOff(position: number): boolean {
    return position <= this.endedAt;
  }

  wake(): void {
    this.driver.wake();
  }

  fail(error: unknown, position: number): void {
    this.noteFailure(error, position);
    this.driver.fail(error);
  }

  private cutOff(position: number): void {
    if (position <= this.endedAt) return;
    this.endedAt = position;
    for (const stage of this.stages.slice(0, position))
      if (stage instanceof AsyncStage) stage.hooks.cancel?.();
  }

  private noteFailure(error: unknown, position: number): void {
    this.failure ??= { error };
    this.isClosed = true;
    this.top = Math.max(this.top, position + 1);
  }

  /** Steps that cannot pause need no room, so that an error does not wait for a reader who may never come. */
  private flushPlainSteps(): void {
    for (const stage of this.stages.slice(this.top)) {
      if (!(stage instanceof SyncStage) || stage.hooks.more || stage.input.size === 0) return;
      stage.isCalling = true;
      while (stage.input.size > 0) stage.item(stage.input.take(), stage.send);
      stage.isCalling = false;
    }
  }

  /** Works on from the position before which items wait, if there is one. Tells whether it is hungry again. */
  private goOn(position: number, budget: number): boolean {
    if (position < 0 && !this.isClosed) return this.outlet.hasRoom();
    this.advance(budget, this.isClosed ? this.stages.length - 1 : position);
    return this.isHungry();
  }
}
