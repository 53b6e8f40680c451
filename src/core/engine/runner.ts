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
  private readonly straight: Straight | undefined;
  private readonly gate: number;
  private endedAt = -1;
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
    if (this.isClosed || this.isInterrupted) return false;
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
    while (position >= 0 && left > 0) {
      if (stages[position].work(position === 0 ? this.isClosed : stages[position - 1].isFinished)) {
        left--;
        if (position < last) position++;
      } else {
        position--;
      }
    }
    this.isInterrupted = position >= 0;
  }

  /** No more input will come. With `isCutOff`, that is because the output is no longer wanted. */
  close(isCutOff = false): void {
    this.isClosed = true;
    if (isCutOff) this.endedAt = this.stages.length;
  }

  /** After a throw: takes what had been sent through the synchronous steps below. No last call is made. */
  salvage(): void {
    const failed = this.stages.findIndex((stage) => stage instanceof SyncStage && stage.isCalling);
    for (const stage of failed < 0 ? [] : this.stages.slice(failed + 1)) {
      if (!(stage instanceof SyncStage)) return;
      stage.isCalling = true;
      while (stage.input.size > 0) stage.item(stage.input.take(), stage.send);
    }
  }

  /** The run is given up: has each step let go of what it holds. The first error has been told, so it never rejects. */
  abandon(): Promise<unknown> | undefined {
    const closing = this.stages.flatMap((stage) => {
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
    this.endedAt = Math.max(this.endedAt, position);
    this.driver.wake();
  }

  isCutOff(position: number): boolean {
    return position <= this.endedAt;
  }

  wake(): void {
    this.driver.wake();
  }

  fail(error: unknown): void {
    this.driver.fail(error);
  }

  /** Works on from the position before which items wait, if there is one. Tells whether it is hungry again. */
  private goOn(position: number, budget: number): boolean {
    if (position < 0 && !this.isClosed) return this.outlet.hasRoom();
    this.advance(budget, this.isClosed ? this.stages.length - 1 : position);
    return this.isHungry();
  }
}
