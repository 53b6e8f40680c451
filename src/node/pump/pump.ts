import { fail, type Station, type Worker } from '../shell';

/** Makes a stream's output. It waits only for the system, which answers, or in `pump.until`. */
export type Producer = (pump: Pump) => AsyncIterable<unknown>;

/** Thrown into a producer whose output is no longer wanted, so that its `finally` blocks run. */
const UNWANTED = Symbol('unwanted');

/** Runs an async generator at the pace of the readers. However the stream ends, it waits for the generator's clean-up. */
export class Pump implements Worker {
  /** How many bytes there are to read, if the producer has told. */
  total: number | undefined;
  /** How many the producer has read, if it reads a file. */
  bytesRead: number | undefined;
  private job: Promise<void> | undefined;
  private waiter: { test(): boolean; resolve(): void; reject(reason: unknown): void } | undefined;
  private isWaitingForInput = false;
  private isUnwanted = false;
  private isOver = false;

  constructor(
    readonly station: Station,
    private readonly produce: Producer,
  ) {}

  get isBusy(): boolean {
    return this.job !== undefined && !this.isOver && !this.isWaitingForInput && !this.station.traits.isSource;
  }

  work(): boolean {
    const { station, waiter } = this;
    if (station.isStopped) this.giveUp();
    else if (waiter?.test()) {
      this.waiter = undefined;
      this.isWaitingForInput = false;
      waiter.resolve();
    }
    this.job ??= this.run();
    return this.isOver;
  }

  async abort(): Promise<void> {
    this.giveUp();
    await this.job;
  }

  /** Resolves in the first turn in which `test` holds. Whoever makes it hold wakes the station. */
  until(test: () => boolean): Promise<void> {
    if (this.isUnwanted) return Promise.reject(UNWANTED);
    if (test()) return Promise.resolve();
    this.station.wake();
    return new Promise((resolve, reject) => (this.waiter = { test, resolve, reject }));
  }

  /** The items that are written to the stream. */
  async *input(): AsyncGenerator<unknown> {
    const { station } = this;
    const { inbox } = station;
    const hasNews = () => inbox.size > 0 || station.isInputOver;
    for (;;) {
      this.isWaitingForInput = !hasNews();
      await this.until(hasNews);
      if (inbox.size === 0) return;
      const item = inbox.take();
      station.wake();
      yield item;
    }
  }

  private async run(): Promise<void> {
    const { station } = this;
    const hasRoom = () => station.outbox.hasRoom();
    try {
      await this.until(hasRoom);
      for await (const item of this.produce(this)) {
        if (this.isUnwanted) break;
        station.outbox.put(item);
        // A turn asked for here comes after the generator has started its next job, so the two overlap.
        station.wake();
        await this.until(hasRoom);
      }
    } catch (error) {
      if (!this.isUnwanted) fail(station, error);
    }
    this.isOver = true;
    station.wake();
  }

  private giveUp(): void {
    this.isUnwanted = true;
    this.waiter?.reject(UNWANTED);
    this.waiter = undefined;
  }
}
