import { Cursor, isAsyncValues, type Values } from '../../core/duct/source';
import { END } from '../../core/symbols';
import {
  fail,
  isa_readable_stream,
  openStation,
  patiently,
  type Station,
  type Traits,
  type Worker,
} from '../shell';

/** Milliseconds for a generator to answer an open request and run its `finally`. An idle one never would. */
const CLEAN_UP = 250;

/** A source of the items of an iterable, which is not asked for any before somebody reads. */
export function openValues(values: Values<unknown>, traits: Traits): Station {
  return openStation({ ...traits, isSource: true }, (station) => new ValuesWorker(station, values));
}

class ValuesWorker implements Worker {
  private cursor: Cursor | undefined;
  private isAsked = false;
  private isAsking = false;
  private isOver = false;
  private closing: Promise<unknown> | undefined;

  constructor(
    private readonly station: Station,
    private readonly values: Values<unknown>,
  ) {
    // Some, such as readline's, keep only what comes after their iterator was made.
    if (typeof values !== 'function' && isAsyncValues(values)) this.cursor = new Cursor(values);
    // A stream's iterator hears of errors only once it is asked.
    if (isa_readable_stream(values)) values.on('error', (error) => void (this.isAsked || this.fail(error)));
  }

  work(quota: number): boolean {
    const { station } = this;
    if (this.isOver || this.closing) return this.isOver;
    if (station.isStopped) this.leave();
    else if ((station.hadReader || station.isDrained) && station.outbox.hasRoom()) {
      this.cursor ??= new Cursor(this.values);
      if (isAsyncValues(this.values)) this.ask(this.cursor, quota);
      else this.pour(this.cursor, quota);
    }
    return this.isOver;
  }

  abort(): Promise<unknown> {
    // As in a for-of loop, the first error wins over one from closing the iterator.
    return (this.closing ?? this.close()).catch(() => {});
  }

  private pour(cursor: Cursor, quota: number): void {
    const { outbox } = this.station;
    for (let left = quota; left > 0 && outbox.hasRoom(); left--) if (!this.put(cursor.next())) return;
    this.station.wake();
  }

  private ask(cursor: Cursor, left: number): void {
    if (this.isAsking) return;
    const { station } = this;
    this.isAsked = this.isAsking = true;
    cursor.nextAsync().then(
      (result) => {
        this.isAsking = false;
        if (station.isStopped || station.stream.destroyed) return;
        station.wake();
        // Answers that come without a pause make a batch. The turn delivers each as soon as there is one.
        if (this.put(result) && left > 1 && station.outbox.hasRoom()) this.ask(cursor, left - 1);
      },
      (error) => station.isStopped || this.fail(error),
    );
  }

  private put({ done, value }: IteratorResult<unknown>): boolean {
    if (done) this.isOver = true;
    else if (typeof value === 'symbol' && value === END) this.leave();
    else {
      this.station.outbox.put(value);
      return true;
    }
    return false;
  }

  private async close(): Promise<unknown> {
    // An iterator or a stream that was never asked is open all the same.
    if (typeof this.values !== 'function') this.cursor ??= new Cursor(this.values);
    return this.cursor?.close((closing) => patiently(closing, CLEAN_UP));
  }

  private leave(): void {
    this.closing = this.close().then(() => {
      this.isOver = true;
      this.station.wake();
    }, this.fail);
  }

  private readonly fail = (error: unknown) => fail(this.station, error);
}
