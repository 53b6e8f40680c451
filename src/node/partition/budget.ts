import type { Tally } from '../bytes/tally';

/** Bytes that may wait in all targets together. The more, the fewer times a file is opened. */
const MOST = 12 * 1024 * 1024;

/** The bytes that wait in the targets of one `$partition`. */
export class Budget implements Tally {
  /** That of the `$partition` whose target this one is. */
  outer: Tally | undefined;
  readonly spares: Buffer[] = [];
  private bytes = 0;

  constructor(private readonly onRelief: () => void) {}

  get isSpent(): boolean {
    return this.bytes > MOST;
  }

  add(bytes: number): void {
    const wasSpent = this.isSpent;
    this.bytes += bytes;
    this.outer?.add(bytes);
    if (wasSpent && !this.isSpent) this.onRelief();
  }
}
