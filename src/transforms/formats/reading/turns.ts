/** Something other than a row that waits for its turn. */
class Turn {
  constructor(readonly take: () => PromiseLike<unknown> | void) {}
}

/**
 * Keeps rows and errors in the order of the input. The next step runs only after a call has returned and may
 * then end the run, so an error waits for a later call, and the rows after it wait behind it.
 */
export class Turns<Row> {
  private waiting: (Row | Turn)[] = [];
  private next = 0;

  constructor(private readonly deliver: (row: Row) => void) {}

  get isEmpty(): boolean {
    return this.waiting.length === 0;
  }

  put(row: Row): void {
    if (this.waiting.length === 0) this.deliver(row);
    else this.waiting.push(row);
  }

  /** Has `take` called when the rows before it have moved on. Those after it wait for its promise too. */
  later(take: Turn['take']): void {
    this.waiting.push(new Turn(take));
  }

  fail(error: unknown): void {
    this.later(() => {
      throw error;
    });
  }

  /** Takes the first turn, and sends the rows up to the next, unless there is a promise to wait for. */
  release(): PromiseLike<unknown> | void {
    const { waiting } = this;
    const promise = waiting[this.next] instanceof Turn ? (waiting[this.next++] as Turn).take() : undefined;
    while (!promise && this.next < waiting.length && !(waiting[this.next] instanceof Turn)) {
      this.deliver(waiting[this.next++] as Row);
    }
    if (this.next === waiting.length) {
      this.waiting = [];
      this.next = 0;
    }
    return promise;
  }
}
