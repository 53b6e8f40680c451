import { Bucket } from '../engine/bucket';
import { Runner, type Driver } from '../engine/runner';
import { isThenable } from '../shapes';
import type { Plan } from '../step/protocol';
import { openFeed, type Feed } from './feed';
import { openSink, type Sink } from './sink';
import type { Values } from './source';

/** One run of a closed duct: drives the engine from a source, and settles a promise. */
export class CircuitRun implements Driver {
  readonly runner: Runner;
  readonly outcome: Promise<unknown>;
  private readonly feed: Feed;
  private state: 'idle' | 'driving' | 'succeeded' | 'failed' = 'idle';
  private isDue = false;
  private closing: unknown;
  private succeed!: () => void;
  private reject!: (error: unknown) => void;

  /** With `isSync`, a failure is thrown at whoever set the items moving. */
  constructor(
    source: Values<unknown>,
    plans: Plan[],
    sink: Sink<unknown>,
    private readonly isSync: boolean,
  ) {
    const { plan, results } = openSink(sink, () => this.closeSource());
    this.runner = new Runner([...plans, plan], new Bucket(), this);
    this.outcome = new Promise((resolve, reject) => {
      this.succeed = () => resolve(results);
      this.reject = reject;
    });
    this.feed = openFeed(source, this.runner, {
      resume: () => this.drive(this.isSync),
      fail: (error) => (this.runner.breakOff(error), this.wake()),
    });
    this.drive(isSync);
  }

  wake(): void {
    if (this.isDue) return;
    this.isDue = true;
    void Promise.resolve().then(() => {
      this.isDue = false;
      this.drive(false);
    });
  }

  fail(error: unknown): void {
    // While driving, a throw unwinds the engine. After success, it is the only way left to be heard.
    if (this.state === 'driving' || this.state === 'succeeded') throw error;
    this.wake();
  }

  private drive(throws: boolean): void {
    if (this.state !== 'idle') return;
    this.state = 'driving';
    const { runner } = this;
    if (!runner.failure) this.attempt();
    const isDown = runner.failure && runner.windDown();
    // The error was about input that is not wanted.
    if (isDown && !runner.failure) this.attempt();
    const { failure } = runner;
    this.state = runner.isFinished && !failure ? 'succeeded' : 'idle';
    if (this.state === 'succeeded') return this.succeed();
    if (!failure || !(isDown || throws)) return;
    this.abort(failure.error);
    if (!throws) return;
    this.outcome.catch(() => {});
    throw failure.error;
  }

  private attempt(): void {
    const { runner, feed } = this;
    try {
      runner.advance();
      if (feed.pour()) runner.close();
      runner.advance();
      if (runner.hasEnded && !runner.failure) this.closeSource();
    } catch (error) {
      runner.breakOff(error);
    }
  }

  /** Gives a promise if closing takes time. */
  private closeSource(): unknown {
    if (this.closing !== undefined) return this.closing;
    this.closing = this.feed.close();
    if (isThenable(this.closing)) this.closing.then(undefined, (error) => this.abort(error));
    return this.closing;
  }

  private abort(error: unknown): void {
    if (this.state === 'failed' || this.state === 'succeeded') return;
    this.state = 'failed';
    const reject = () => this.reject(error);
    // As in a for-of loop, the first error wins over one from closing the iterator.
    const closing = new Promise((resolve) => resolve(this.closing ?? this.feed.close()));
    void Promise.allSettled([closing, this.runner.abandon()]).then(reject);
  }
}
