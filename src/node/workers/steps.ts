import { platform } from '#platform';
import { Runner } from '../../core/engine/runner';
import { reword } from '../../core/errors';
import type { Plan } from '../../core/step/protocol';
import { fail, openStation, refuse, type Station, type Traits, type Worker } from '../shell';

const HOST = { canWait: true, warn: (message: string) => platform.warn(message) };

/** A stream that runs its items through steps of the engine. */
export function openSteps(plans: readonly Plan[], traits?: Partial<Traits>): Station {
  const name = plans.map((plan) => plan.name).join(', ');
  const isSync = plans.every((plan) => plan.mode === 'sync');
  return openStation({ name, isSync, ...traits }, (station) => new StepWorker(station, plans));
}

/** Drives the engine between a station's inbox and its outbox. */
export class StepWorker implements Worker {
  private readonly runner: Runner;
  /** As the runner last said. Asking it for each item would cost more than the item's work. */
  private isHungry = false;

  constructor(
    private readonly station: Station,
    plans: readonly Plan[],
  ) {
    this.runner = new Runner(plans, station.outbox, {
      host: HOST,
      wake: station.wake,
      fail: (error) => fail(station, error),
    });
  }

  get isBusy(): boolean {
    return !this.runner.isHungry() || this.awaited !== undefined;
  }

  get awaited(): string | undefined {
    return this.runner.awaited?.name;
  }

  work(quota: number): boolean {
    try {
      return this.advance(quota);
    } catch (error) {
      this.onThrow(error);
      return false;
    }
  }

  takeAtOnce(item: unknown): boolean {
    if (!this.isHungry) return false;
    try {
      this.isHungry = false;
      this.isHungry = this.runner.feed(item, this.station.quota);
      if (!this.isHungry) this.station.wake();
    } catch (error) {
      this.onThrow(error);
    }
    return true;
  }

  abort(): Promise<unknown> | undefined {
    return this.runner.abandon();
  }

  private advance(quota: number): boolean {
    const { runner, station } = this;
    const { inbox } = station;
    if (station.isStopped && station.isRefusing) runner.close(true);
    runner.advance(quota);
    if (inbox.size > 0 && runner.isHungry()) {
      const { items, at } = inbox;
      inbox.moveTo(runner.feedAll(items, at, Math.min(items.length, at + quota), quota));
    }
    if (station.failure || station.stream.destroyed) return false;
    if (runner.hasEnded) refuse(station);
    if (station.isInputOver && inbox.size === 0 && !runner.isClosed) {
      runner.close();
      runner.advance(quota);
    }
    this.isHungry = runner.isHungry();
    if (runner.isInterrupted || (inbox.size > 0 && this.isHungry)) station.wake();
    return runner.isFinished;
  }

  private onThrow(error: unknown): void {
    try {
      this.runner.salvage();
    } catch {
      // The first error is the one to report.
    }
    const { speaksFor } = this.station.traits;
    if (speaksFor)
      reword(
        error as Error,
        (error as Error).message.replace(/^\$\w+/, () => speaksFor),
      );
    fail(this.station, error);
  }
}
