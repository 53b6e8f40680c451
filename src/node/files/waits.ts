import { platform } from '#platform';

/** The longest pause between two tries, in milliseconds. */
const LONGEST = 50;

/** What a wait rejects with when its stream no longer wants the result. It never reaches a user. */
export const CANCELLED = Symbol('cancelled');

/** The waits of one stream for another process. They may last for ever, so they can be called off. */
export class Waits {
  isCancelled = false;
  private stop: (() => void) | undefined;

  /** Ends the wait that is under way, and refuses all later ones. */
  cancel(): void {
    this.isCancelled = true;
    this.stop?.();
  }

  /** Throws once the waits are called off. */
  check(): void {
    if (this.isCancelled) throw CANCELLED;
  }

  /** Waits, for one thing at a time. `start` may give what cleans up, however the wait ends. */
  async for<T = void>(
    start: (resolve: (value: T) => void, reject: (error: unknown) => void) => (() => void) | void,
  ): Promise<T> {
    this.check();
    let cleanUp = undefined as (() => void) | void;
    try {
      return await new Promise<T>((resolve, reject) => {
        this.stop = () => reject(CANCELLED);
        cleanUp = start(resolve, reject);
      });
    } finally {
      this.stop = undefined;
      cleanUp?.();
    }
  }

  /** Tries again, ever less often, for as long as the attempt fails in a way that passes. */
  async retrying<T>(attempt: () => Promise<T>, passes: (error: unknown) => boolean): Promise<T> {
    for (let pause = 1; ; pause = Math.min(LONGEST, pause * 2)) {
      try {
        return await attempt();
      } catch (error) {
        if (!passes(error)) throw error;
      }
      await this.for((resolve) => platform.after(pause, resolve));
    }
  }
}
