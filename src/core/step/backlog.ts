import type { Send } from './protocol';

/** Output that is due, for a step's `more` and `close` hooks: it leaves piece by piece, as there is room below. */
export class Backlog<T> {
  private iterator: Iterator<T> | undefined;

  /** `burst` items leave at a time. Take 1 where asking for an item has effects that a user could see. */
  constructor(private readonly burst = 16) {}

  /** Takes the items of a call. Those of the last call have all left by then. */
  add(items: Iterable<T>): void {
    this.iterator = items[Symbol.iterator]();
  }

  readonly more = (send: Send<T>): boolean => {
    const { iterator } = this;
    if (!iterator) return false;
    // An iterator that throws has closed itself.
    this.iterator = undefined;
    for (let left = this.burst; left > 0; left--) {
      const { done, value } = iterator.next();
      if (done) return false;
      send(value);
    }
    this.iterator = iterator;
    return true;
  };

  readonly close = (): void => {
    const { iterator } = this;
    this.iterator = undefined;
    iterator?.return?.();
  };
}
