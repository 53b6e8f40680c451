import { isThenable } from '../../../core/shapes';
import type { Send } from '../../../core/step/protocol';
import { END } from '../../../core/symbols';
import { Elements } from '../../../transforms/basic/elements';
import { badResult, isCollection } from '../../../transforms/basic/flat-map';
import { Row } from '../../join/row';
import { fail, isa_readable_stream, refuse, type Station, type Worker } from '../../shell';
import { openValues } from '../../workers/values';
import { claimFileOf, discard, isPlainAsync, isReadable, openInner } from './inner';
import { laneOf } from './lane';

/** The function that `$flat_map` is given. */
export type Expand = (item: unknown, context: { signal: AbortSignal }) => unknown;

/** Sends what the function gives for each item. At any time it has a list, a promise or a row, or none of them. */
export class FlatMapWorker implements Worker {
  sideSource: Station | undefined;
  private readonly elements = new Elements();
  private hasElements = false;
  private job: Promise<unknown> | undefined;
  private row: Row | undefined;
  /** The row reads async iterables, which may be waiting for something that the signal ends. */
  private isLane = false;
  /** A result whose turn is next. */
  private due: { item: unknown; result: unknown } | undefined;
  private isEnded = false;
  private readonly controller = new AbortController();
  private readonly context = { signal: this.controller.signal };

  constructor(
    private readonly station: Station,
    private readonly fn: Expand,
  ) {}

  get isBusy(): boolean {
    return this.hasElements || (this.job ?? this.row ?? this.due) !== undefined;
  }

  work(quota: number): boolean {
    const { station } = this;
    const { inbox, outbox } = station;
    if (station.isStopped || this.isEnded) return this.leave();
    if (this.row && !this.readRow(this.row)) return false;
    for (let left = quota; !this.job && !this.row && outbox.hasRoom(); left--) {
      if (left === 0 || this.isEnded) return (station.wake(), false);
      if (this.hasElements) this.hasElements = this.elements.more(this.send);
      else if (this.due) this.open(this.due.item, this.takeDue());
      else if (inbox.size > 0) this.expand(inbox.take());
      else break;
    }
    return !this.isBusy && station.isInputOver && inbox.size === 0;
  }

  async abort(): Promise<void> {
    const { row, station } = this;
    this.isEnded = true;
    if (!row || this.isLane) this.controller.abort();
    const closing = (async () => this.elements.close())();
    this.discardDue();
    const { job: over } = this;
    if (over) (station.cause ?? station.failure)?.calls.push({ name: '$flat_map', over });
    await Promise.allSettled([closing, row?.abort()]);
    this.controller.abort();
  }

  private readonly send = ((item: unknown) => {
    if (typeof item === 'symbol' && item === END) this.isEnded = true;
    else if (!this.isEnded) this.station.outbox.put(item);
  }) as Send<unknown>;

  private expand(item: unknown): void {
    const { fn } = this;
    this.open(item, fn(item, this.context));
  }

  private open(item: unknown, result: unknown): void {
    if (Array.isArray(result)) this.hasElements = this.elements.addList(result, this.send);
    else if (isReadable(result)) {
      this.openRow(openInner(result), false);
      claimFileOf(result, this.station);
    } else if (isPlainAsync(result)) {
      const lane = laneOf(result, () => this.nextForLane(), this.context.signal);
      this.openRow(openValues(lane, { name: '$flat_map' }), true);
    } else if (isThenable(result)) this.await(item, result);
    else if (isCollection(result)) {
      this.elements.addIterable(result);
      this.hasElements = true;
    } else throw badResult(item, result, 'a list, an iterable, a readable stream or a promise of one');
  }

  private openRow(source: Station, isLane: boolean): void {
    this.row = new Row(this.station, [source], { isFed: false, isRead: true });
    this.sideSource = source;
    this.isLane = isLane;
    this.station.wake();
  }

  /** Passes on what the row has, and tells whether that was all. */
  private readRow(row: Row): boolean {
    row.collect();
    if (!row.awaitEnd()) return false;
    this.row = this.sideSource = undefined;
    return true;
  }

  private nextForLane(): AsyncIterable<unknown> | undefined {
    const { station, fn } = this;
    if (this.isEnded || station.isStopped || station.inbox.size === 0) return undefined;
    const item = station.inbox.take();
    station.wake();
    const result = fn(item, this.context);
    if (isPlainAsync(result)) return result;
    this.putOff(item, result);
    return undefined;
  }

  private await(item: unknown, promise: PromiseLike<unknown>): void {
    this.job = Promise.resolve(promise)
      .then(
        (result) => (this.isEnded ? discard(result) : this.putOff(item, result)),
        (error) => this.isEnded || fail(this.station, error),
      )
      .then(() => ((this.job = undefined), this.station.wake()));
  }

  private putOff(item: unknown, result: unknown): void {
    // Its error is to be reported in its turn. Until then, it must not count as unhandled.
    if (isThenable(result)) result.then(undefined, () => {});
    else if (isa_readable_stream(result)) result.on('error', () => {});
    this.due = { item, result };
  }

  private takeDue(): unknown {
    const { due } = this;
    this.due = undefined;
    return due?.result;
  }

  private discardDue(): void {
    if (this.due) this.await(undefined, Promise.resolve(this.takeDue()));
  }

  /** No more is wanted. Tells whether all is closed. */
  private leave(): boolean {
    const { row, station } = this;
    this.isEnded = true;
    this.hasElements = false;
    refuse(station);
    this.elements.close();
    // A stream that was given the signal would fail, so it is stopped first.
    if (!row || this.isLane) this.controller.abort();
    this.discardDue();
    row?.stop();
    if (row && !this.readRow(row)) return false;
    this.controller.abort();
    return !this.job;
  }
}
