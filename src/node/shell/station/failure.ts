import { platform } from '#platform';

const BRAND = Symbol.for('steamduct.failure');

/** One error on its way through a chain. Every stream that it closes holds it until that stream has closed. */
export class Failure {
  readonly [BRAND] = true;
  /** The calls of steps that were in flight when it closed their streams. */
  readonly calls: { name: string; over: Promise<unknown> }[] = [];
  private heard = false;
  private holders = 0;
  private onHurry: (() => void)[] | undefined;

  /** One that is `inLine` waits for the items before it. Any other, from a signal or `destroy`, acts at once. */
  constructor(
    readonly error: unknown,
    inLine = false,
  ) {
    if (inLine) this.onHurry = [];
  }

  /** Whether a value is a failure, also of another copy of the package. */
  static is(value: unknown): value is Failure {
    return typeof value === 'object' && value !== null && BRAND in value;
  }

  /** Somebody has received the error. */
  get isHeard(): boolean {
    return this.heard;
  }

  /** Whether it is on its way already. */
  get isHeld(): boolean {
    return this.holders > 0;
  }

  get isAbrupt(): boolean {
    return this.onHurry === undefined;
  }

  hear(): void {
    this.heard = true;
  }

  /** A signal has fired: from now on it waits no longer than an abort would. */
  hurry(): void {
    const { onHurry = [] } = this;
    this.onHurry = undefined;
    for (const listener of onHurry) listener();
  }

  whenHurried(listener: () => void): void {
    this.onHurry?.push(listener);
  }

  hold(): void {
    this.holders++;
  }

  /** When all is closed and nobody has heard of the error, it becomes one uncaught exception. */
  release(): void {
    if (--this.holders > 0 || this.heard) return;
    platform.nextTick(() => {
      if (this.holders > 0 || this.heard) return;
      this.heard = true;
      throw this.error;
    });
  }
}
