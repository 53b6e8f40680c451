import { platform } from '#platform';

/** One error on its way through a chain. Every stream that it closes holds it until that stream has closed. */
export class Failure {
  /** Somebody has received the error. */
  isHeard = false;
  private holders = 0;

  constructor(readonly error: unknown) {}

  /** Whether it is on its way already. */
  get isHeld(): boolean {
    return this.holders > 0;
  }

  hold(): void {
    this.holders++;
  }

  /** When all is closed and nobody has heard of the error, it becomes one uncaught exception. */
  release(): void {
    if (--this.holders > 0 || this.isHeard) return;
    platform.nextTick(() => {
      if (this.holders > 0 || this.isHeard) return;
      this.isHeard = true;
      throw this.error;
    });
  }
}
