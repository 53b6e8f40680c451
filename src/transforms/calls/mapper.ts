import { checkChoice, checkCount, checkFunction, readSettings } from '../../core/check';
import { fault } from '../../core/errors';
import { isPlainObject } from '../../core/shapes';
import { nameOf } from '../../core/step/define';
import type { AsyncCall, AsyncHooks } from '../../core/step/protocol';
import { asFailure, type Concurrency } from '../../core/step/remit-async';
import { Job, type Task } from './job';

/** The name in messages. */
export const WHERE = '$map_async';

/** Milliseconds for which calls may hold up an abort while they obey their signal. */
const GRACE = 500;

/** Checks the arguments that `$map_async` has everywhere. */
export function readTask<Settings extends Concurrency>(
  fn: unknown,
  given: Settings,
): [Task & Required<Concurrency>, Settings] {
  if (isPlainObject(fn) && typeof given === 'function')
    throw fault('ERR_BAD_ARGUMENT', WHERE, 'the function comes first. Write $map_async(fn, settings).');
  checkFunction(WHERE, 'fn', fn);
  const settings = readSettings(WHERE, given, ['concurrency', 'ordered', 'timeout', 'retry']);
  const { concurrency = 1, ordered = true } = settings;
  checkCount(WHERE, 'concurrency', concurrency, 1);
  checkChoice(WHERE, 'ordered', ordered, [true, false]);
  return [{ name: nameOf(WHERE, fn as Task['fn']), fn: fn as Task['fn'], concurrency, ordered }, settings];
}

/** One run of `$map_async`. The engine decides when a call is made and when its result leaves. */
export class Mapper implements AsyncHooks<unknown, unknown> {
  readonly concurrency: number;
  readonly ordered: boolean;
  /** Those under way, in the order of their items. */
  private readonly jobs = new Set<Job>();
  private isCancelled = false;
  private onIdle: (() => void) | undefined;

  constructor(private readonly task: Task & Required<Concurrency>) {
    this.concurrency = task.concurrency;
    this.ordered = task.ordered;
  }

  calls(item: unknown): AsyncCall<unknown>[] {
    const call: AsyncCall<unknown> = (send, done) => {
      if (this.isCancelled) return done();
      const job: Job = new Job(this.task, item, (outcome, value) => {
        if (outcome === 'error') this.cancelAfter(this.ordered ? job : undefined);
        this.jobs.delete(job);
        if (outcome === 'result') send(value);
        done(outcome === 'error' ? asFailure(this.task.name, value) : undefined);
        if (this.jobs.size === 0) this.onIdle?.();
      });
      this.jobs.add(job);
      job.start();
    };
    return [call];
  }

  /** No result is wanted any more. */
  cancel(): void {
    this.cancelAfter(undefined);
  }

  /** The engine waits for the calls after a failure, but not after an abort. */
  close(): Promise<void> | undefined {
    const { timing } = this.task;
    if (!timing || this.jobs.size === 0) return undefined;
    return new Promise((resolve) => {
      const cancel = timing.after(GRACE, resolve);
      this.onIdle = () => (cancel(), resolve());
    });
  }

  /** Cancels the jobs whose results would follow that of `last`, or all. */
  private cancelAfter(last: Job | undefined): void {
    this.isCancelled = true;
    let isBehind = last === undefined;
    for (const job of this.jobs) {
      if (isBehind) job.cancel();
      isBehind ||= job === last;
    }
  }
}
