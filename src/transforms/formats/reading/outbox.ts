import type { SteamductError } from '../../../core/errors';

/** A failure or a bad row that waits for its turn. */
class Mishap {
  constructor(readonly raise: () => void) {}
}

/**
 * Keeps rows and errors in the order of the input. The next step runs only after a call has returned and may
 * then end the run, so an error waits for a later call, and the rows after it wait behind it.
 */
export class Outbox<Row> {
  private waiting: (Row | Mishap)[] = [];
  private next = 0;

  constructor(
    private readonly deliver: (row: Row) => void,
    private readonly onError?: (error: SteamductError) => void,
  ) {}

  get isEmpty(): boolean {
    return this.waiting.length === 0;
  }

  send(row: Row): void {
    if (this.waiting.length === 0) this.deliver(row);
    else this.waiting.push(row);
  }

  /** Reports a bad row: to `on_error` if there is one, and else by throwing. */
  reject(error: SteamductError): void {
    const { onError } = this;
    if (!onError) throw error;
    this.waiting.push(new Mishap(() => onError(error)));
  }

  fail(error: unknown): void {
    this.waiting.push(
      new Mishap(() => {
        throw error;
      }),
    );
  }

  /** Raises the first error, and sends the rows up to the next. */
  release(): void {
    const { waiting } = this;
    (waiting[this.next++] as Mishap).raise();
    while (this.next < waiting.length && !(waiting[this.next] instanceof Mishap)) {
      this.deliver(waiting[this.next++] as Row);
    }
    if (this.next < waiting.length) return;
    this.waiting = [];
    this.next = 0;
  }
}
