import { platform } from '#platform';

/** The time is counted in parts, so that a process that was too busy to listen does not blame the server. */
const PARTS = 8;
const LONGEST_TIMER = 2 ** 31 - 1;

/** Counts the time for which a server keeps us waiting. A timeout of 0 is none. */
export class IdleTimer {
  private cancel: (() => void) | undefined;

  constructor(
    private readonly timeout: number,
    private readonly expire: () => void,
  ) {}

  /** We wait for the server. A count that is under way goes on. */
  start(): void {
    if (!this.cancel && this.timeout > 0) this.count(PARTS);
  }

  /** The server has moved, or it is not the one who keeps things waiting. */
  stop(): void {
    this.cancel?.();
    this.cancel = undefined;
  }

  private count(left: number): void {
    // After the last part, what has arrived meanwhile is read before the verdict.
    const part = left === 0 ? 1 : Math.min(Math.ceil(this.timeout / PARTS), LONGEST_TIMER);
    this.cancel = platform.after(part, () => (left === 0 ? this.expire() : this.count(left - 1)), true);
  }
}
