import type { Tally } from '../bytes/tally';

/** Bytes that may wait in all targets together. The more, the fewer times a file is opened. */
const MOST = 16 * 1024 * 1024;

/** The bytes that wait in the targets of one `$partition`. */
export class Budget implements Tally {
  /** That of the `$partition` whose target this one is. */
  outer: Tally | undefined;
  private bytes = 0;
  private readonly holders = new Set<() => void>();

  constructor(private readonly onRelief: () => void) {}

  get isSpent(): boolean {
    return this.bytes > MOST;
  }

  add(bytes: number): void {
    const wasSpent = this.isSpent;
    this.bytes += bytes;
    this.outer?.add(bytes);
    if (wasSpent && !this.isSpent) this.onRelief();
    if (this.isSpent && !wasSpent) for (const release of this.holders) this.press(release);
  }

  onPressure(release: () => void): void {
    if (this.isSpent) return release();
    this.holders.add(release);
    this.outer?.onPressure(release);
  }

  offPressure(release: () => void): void {
    this.holders.delete(release);
    this.outer?.offPressure(release);
  }

  private press(release: () => void): void {
    this.offPressure(release);
    release();
  }
}
