import type { Send } from '../../core/step/protocol';
import { END } from '../../core/symbols';

const BURST = 64;
const NONE: readonly never[] = [];

/** The elements of one list or iterable after another, sent piece by piece by a step's `more`. */
export class Elements {
  private list: readonly unknown[] = NONE;
  private at = 0;
  private end = 0;
  private iterator: Iterator<unknown> | undefined = undefined;

  /** With `isIndexed`, a list's elements leave as `[index, element]`. */
  constructor(private readonly isIndexed = false) {}

  /** Takes a list, and sends its start. Tells whether there is more. */
  addList(list: readonly unknown[], send: Send<unknown>): boolean {
    this.list = list;
    this.at = 0;
    this.end = list.length;
    return this.sendSome(send);
  }

  addIterable(values: Iterable<unknown>): void {
    this.iterator = values[Symbol.iterator]();
  }

  readonly more = (send: Send<unknown>): boolean => {
    const { iterator } = this;
    if (!iterator) return this.at < this.end && this.sendSome(send);
    // An iterator that throws has closed itself.
    this.iterator = undefined;
    // One at a time, since asking may have effects.
    const { done, value } = iterator.next();
    if (done) return false;
    send(value);
    if (typeof value === 'symbol' && value === END) iterator.return?.();
    else this.iterator = iterator;
    return this.iterator !== undefined;
  };

  readonly close = (): void => {
    const { iterator } = this;
    this.iterator = undefined;
    iterator?.return?.();
  };

  private sendSome(send: Send<unknown>): boolean {
    const { list, at, isIndexed } = this;
    const to = (this.at = Math.min(this.end, at + BURST));
    if (to === this.end) this.list = NONE;
    for (let index = at; index < to; index++) send(isIndexed ? [index, list[index]] : list[index]);
    return to < this.end;
  }
}
