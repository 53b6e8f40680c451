import { Cursor } from '../../core/duct/cursor';
import { isAsyncValues, type Values } from '../../core/duct/source';
import { END } from '../../core/symbols';
import { isa_readable_stream, isNextWanted, openStation, streamsThatMayEnd, fail } from '../shell';
import type { Station, Traits, Worker } from '../shell';
import { Asker } from './asker';

/** A source of the items of an iterable, which is not asked for any before somebody reads. */
export function openValues(
  values: Values<unknown>,
  traits: Pick<Traits, 'name' | 'highWaterMark' | 'matches'>,
  canBeStopped = false,
): Station {
  const { name, highWaterMark, matches } = traits;
  return openStation({ name, highWaterMark, matches, isSource: true }, (station) =>
    isAsyncValues(values) ? new AsyncValues(station, values, canBeStopped) : new SyncValues(station, values),
  );
}

class SyncValues implements Worker {
  private cursor: Cursor | undefined;

  constructor(
    private readonly station: Station,
    private readonly values: Values<unknown>,
  ) {}

  work(quota: number): boolean {
    const { station } = this;
    const { outbox } = station;
    if (station.isStopped) return this.close();
    if (!(station.hadReader || station.isDrained) || !outbox.hasRoom()) return false;
    const cursor = (this.cursor ??= new Cursor(this.values));
    for (let left = quota; left > 0 && outbox.hasRoom(); left--) {
      const { done, value } = cursor.next();
      if (done || (typeof value === 'symbol' && value === END)) return this.close();
      outbox.put(value);
    }
    station.wake();
    return false;
  }

  abort(): void {
    try {
      this.close();
    } catch {
      // As in a for-of loop, the first error wins over one from closing the iterator.
    }
  }

  private close(): true {
    // An iterator that was never asked is open all the same.
    if (typeof this.values !== 'function') this.cursor ??= new Cursor(this.values);
    this.cursor?.leave();
    return true;
  }
}

class AsyncValues extends Asker {
  private below: Station[] = [];

  constructor(
    station: Station,
    values: Values<unknown>,
    private readonly canBeStopped: boolean,
  ) {
    super(station, values);
    // A stream's iterator hears of errors only once it is asked.
    if (isa_readable_stream(values)) values.on('error', (error) => this.wasAsked || fail(station, error));
  }

  protected override mayAsk(cursor: Cursor | undefined, isFirstOfTurn: boolean): boolean {
    const { station } = this;
    if (!station.hadReader && !station.isDrained) return false;
    if (this.canBeStopped || cursor?.canBeStopped) return true;
    if (isFirstOfTurn) this.below = streamsThatMayEnd(station);
    return isNextWanted(station, this.below, !isFirstOfTurn);
  }
}
