import { platform } from '#platform';
import type { Tally } from '../bytes/tally';

/** Bytes that may wait in all targets together. The more, the fewer times a file is opened. */
const MOST = 6 * 1024 * 1024;
/** Writes that were put off begin when no bytes have come for `PAUSE` milliseconds, and after `LONGEST` in any case. */
const PAUSE = 100;
const LONGEST = 1000;

/** The bytes that wait in the targets of one `$partition`. */
export class Budget implements Tally {
  /** That of the `$partition` whose target this one is. */
  outer: Tally | undefined;
  readonly spares: Buffer[] = [];
  /** It stays so until half is written, or else each further write would be tiny. */
  isSpent = false;
  /** Bytes have come since the last look, if only as far as a target's chute. */
  hasGrown = false;
  private bytes = 0;
  private readonly deferred = new Set<() => void>();
  private deferredSince = 0;
  private cancelTimer: (() => void) | undefined;

  constructor(private readonly onRelief: () => void) {}

  add(bytes: number): void {
    const wasSpent = this.isSpent;
    this.bytes += bytes;
    this.isSpent = this.bytes > (wasSpent ? MOST / 2 : MOST);
    this.hasGrown ||= bytes > 0;
    this.outer?.add(bytes);
    if (this.isSpent) this.release();
    else if (wasSpent) this.onRelief();
  }

  defer(write: () => void): void {
    this.deferred.add(write);
    if (this.cancelTimer) return;
    this.deferredSince = platform.now();
    this.cancelTimer = platform.after(PAUSE, this.onTimer);
  }

  /** Lets all writes begin that were put off. */
  release(): void {
    this.cancelTimer?.();
    this.cancelTimer = undefined;
    const due = [...this.deferred];
    this.deferred.clear();
    for (const write of due) write();
  }

  private readonly onTimer = (): void => {
    if (!this.hasGrown || platform.now() - this.deferredSince > LONGEST) return this.release();
    this.hasGrown = false;
    this.cancelTimer = platform.after(PAUSE, this.onTimer);
  };
}
