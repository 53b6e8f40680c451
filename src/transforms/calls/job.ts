import { fault } from '../../core/errors';
import { Call, type CallContext } from './call';
import { backoff, type RetryPolicy } from './retry';

/** What the jobs of one `$map_async` share. */
export interface Task {
  name: string;
  fn: (item: unknown, context: CallContext) => unknown;
  /** Without a way to wait there is no timeout, and no further try. */
  timing?: Timing;
}

/** The settings that need a timer, and that timer. */
export interface Timing {
  timeout: number;
  retry: RetryPolicy;
  after(milliseconds: number, task: () => void): () => void;
}

/** How a job has ended. One that was cancelled has neither a result nor an error. */
export type Settle = (outcome: 'result' | 'error' | 'cancelled', value?: unknown) => void;

/** The work on one item: its first call, and any further tries. */
export class Job {
  private call: Call | undefined;
  private retries = 0;
  private isCancelled = false;
  private cancelTimer: (() => void) | undefined;
  private isPausing = false;

  constructor(
    private readonly task: Task,
    private readonly item: unknown,
    private readonly settle: Settle,
  ) {}

  start(): void {
    const { fn, timing } = this.task;
    const call = (this.call = new Call());
    const onError = (error: unknown) => this.conclude(call) && this.onError(error);
    if (timing?.timeout) this.cancelTimer = timing.after(timing.timeout, () => this.expire(call));
    let result: Promise<unknown>;
    try {
      result = Promise.resolve(fn(this.item, call.context()));
    } catch (error) {
      result = Promise.reject(error);
    }
    result.then((value) => this.conclude(call) && this.settle('result', value), onError);
  }

  /** Fires the signal. The job ends when its call does, however that is, or at its timeout. */
  cancel(): void {
    if (this.isCancelled) return;
    this.isCancelled = true;
    this.call?.abort();
    if (!this.isPausing) return;
    this.cancelTimer?.();
    // Never from inside the engine's own call.
    void Promise.resolve().then(() => this.settle('cancelled'));
  }

  /** A call is over. Tells whether its outcome counts. */
  private conclude(call: Call): boolean {
    if (this.call !== call) return false;
    this.call = undefined;
    this.cancelTimer?.();
    if (this.isCancelled) this.settle('cancelled');
    return !this.isCancelled;
  }

  private expire(call: Call): void {
    const problem = `a call took more than ${this.task.timing?.timeout} ms.`;
    const error = fault('ERR_TIMEOUT', this.task.name, `${problem} Raise 'timeout', or set 'retry'.`);
    if (!this.conclude(call)) return;
    call.abort(error);
    this.onError(error);
  }

  private onError(error: unknown): void {
    const { timing } = this.task;
    if (!timing || this.retries >= timing.retry.times) return this.settle('error', error);
    const { when = () => true } = timing.retry;
    const give = (value: unknown) => this.settle(this.isCancelled ? 'cancelled' : 'error', value);
    Promise.resolve()
      .then(() => when(error))
      .then((isWanted) => (isWanted && !this.isCancelled ? this.pause(timing) : give(error)), give);
  }

  private pause({ after, retry }: Timing): void {
    this.isPausing = true;
    this.cancelTimer = after(backoff(retry, this.retries++), () => {
      this.isPausing = false;
      this.start();
    });
  }
}
