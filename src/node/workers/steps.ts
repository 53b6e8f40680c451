import { platform } from '#platform';
import { AsyncStage } from '../../core/engine/async-stage';
import { Runner } from '../../core/engine/runner';
import { SyncStage } from '../../core/engine/sync-stage';
import { reword } from '../../core/errors';
import type { Printing } from '../../core/step/page';
import type { Plan } from '../../core/step/protocol';
import { decodeUtf8 } from '../bytes/utf8';
import { fail, openStation, prematureClose, printIfUnseen, refuse } from '../shell';
import type { Answer, Station, Traits, Worker } from '../shell';

const HOST = { canWait: true, warn: (message: string) => platform.warn(message), decodeUtf8 };
/** The calls that each step may make in a turn besides those for items, such as its first. */
const EXTRA_CALLS = 2;

/** A stream that runs its items through steps of the engine. */
export function openSteps(plans: readonly Plan[], traits?: Partial<Traits>): Station {
  const name = plans.length === 1 ? plans[0].name : plans.map((plan) => plan.name).join(', ');
  const isSync = plans.every((plan) => plan.mode === 'sync');
  return openStation({ name, isSync, ...traits }, (station) => new StepWorker(station, plans));
}

/** Drives the engine between a station's inbox and its outbox. */
export class StepWorker implements Worker {
  readonly afterFlush: ((answer: Answer) => void) | undefined;
  readonly printing: Printing | undefined;
  private readonly runner: Runner;
  /** As the runner last said. Asking it for each item would cost more than the item's work. */
  private isHungry = false;
  /** The callbacks of writes whose calls are in flight, or have failed. */
  private answers: Set<Answer> | undefined;

  constructor(
    private readonly station: Station,
    plans: readonly Plan[],
  ) {
    this.runner = new Runner(plans, station.outbox, {
      host: HOST,
      wake: station.wake,
      fail: (error) => (plans.length === 1 || station.isDone ? this.report(error) : station.wake()),
    });
    const [first] = this.runner.stages;
    this.printing = plans.length === 1 && first instanceof SyncStage ? first.hooks.printing : undefined;
    // To hold the next write back until this one is through would keep the calls from overlapping.
    const overlaps = plans.length === 1 && first instanceof AsyncStage && first.hooks.concurrency > 1;
    this.afterFlush = overlaps ? (answer) => this.answerAfter(first, answer) : undefined;
  }

  get isBusy(): boolean {
    return !this.runner.isHungry() || this.runner.stages.some((stage) => !stage.isIdle);
  }

  get isFull(): boolean {
    const { isClosed, stages } = this.runner;
    if (stages.length === 1) return isClosed || !stages[0].isFree();
    return isClosed || stages.some((stage) => !stage.isFree());
  }

  get endsQuietly(): boolean {
    return this.runner.stages.every(({ hooks }) => !hooks.stop);
  }

  get takesBytes(): boolean {
    return 'takesBytes' in this.runner.stages[0].hooks;
  }

  get awaited(): string | undefined {
    return this.runner.awaited?.name;
  }

  work(quota: number): boolean {
    const { runner } = this;
    try {
      if (!runner.failure && this.advance(quota)) return true;
    } catch (error) {
      runner.breakOff(error);
    }
    if (runner.failure) this.windDown(quota);
    return false;
  }

  takeAtOnce(item: unknown): boolean {
    if (!this.isHungry || this.runner.isClosed) return false;
    try {
      this.isHungry = false;
      this.isHungry = this.runner.feed(item, this.station.quota);
      if (!this.isHungry) this.station.wake();
    } catch (error) {
      this.runner.breakOff(error);
      this.windDown(this.station.quota);
    }
    return true;
  }

  abort(): Promise<unknown> | undefined {
    const { station, runner } = this;
    const reason = station.cause ?? station.failure;
    const closing = runner.abandon();
    const over = reason && runner.afterCalls();
    if (over) reason.calls.push({ name: station.traits.name, over });
    for (const answer of this.answers ?? []) answer(reason?.error ?? prematureClose(station.traits.name));
    this.answers?.clear();
    return closing;
  }

  private advance(quota: number): boolean {
    const { runner, station } = this;
    const { inbox } = station;
    const budget = quota + EXTRA_CALLS;
    if (station.isStopped && station.isRefusing) runner.close(true);
    runner.advance(budget);
    if (inbox.size > 0 && runner.isHungry()) {
      const { items, at } = inbox;
      const to = Math.min(items.length, at + quota);
      const printed = printIfUnseen(station, items, at, to);
      inbox.moveTo(printed > 0 ? at + printed : runner.feedAll(items, at, to, budget));
    }
    if (station.failure || runner.failure || station.stream.destroyed) return false;
    if (runner.hasEnded) refuse(station);
    if (station.isInputOver && inbox.size === 0 && !runner.isClosed) {
      runner.close();
      runner.advance(budget);
    }
    this.isHungry = runner.isHungry();
    if (runner.isInterrupted || (inbox.size > 0 && this.isHungry)) station.wake();
    return runner.isFinished && !runner.failure;
  }

  /** A step has failed. The steps below it in the same duct get what it sent before. */
  private windDown(quota: number): void {
    const { runner, station } = this;
    this.isHungry = false;
    const isDown = runner.windDown(quota);
    if (isDown && runner.failure) this.report(runner.failure.error);
    else if (isDown || runner.isInterrupted) station.wake();
  }

  private report(error: unknown): void {
    const { speaksFor } = this.station.traits;
    const { message } = Object(error) as Error;
    if (speaksFor && /^\$\w+/.test(message))
      reword(
        error as Error,
        message.replace(/^\$\w+/, () => speaksFor),
      );
    fail(this.station, error);
  }

  private answerAfter(stage: AsyncStage, answer: Answer): void {
    const { stream, failure, isDone, traits } = this.station;
    if (stream.destroyed && !isDone) return answer(failure?.error ?? prematureClose(traits.name));
    const answers = (this.answers ??= new Set());
    const once: Answer = (error) => void (answers.delete(once) && platform.nextTick(() => answer(error)));
    answers.add(once);
    stage.afterCalls((isWell) => isWell && once());
  }
}
