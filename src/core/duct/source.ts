import { badArgument } from '../check';
import { hasMethod, tagOf } from '../shapes';

/** Anything that items can be taken from. */
export type Values<T> = Iterable<T> | AsyncIterable<T> | (() => Iterable<T> | AsyncIterable<T>);

/** Whether a value is an iterable, an async iterable or a generator function of either kind. */
export function isValues(value: unknown): value is Values<unknown> {
  const isGeneratorFunction = tagOf(value)?.endsWith('GeneratorFunction') === true;
  return isGeneratorFunction || hasMethod(value, Symbol.iterator) || hasMethod(value, Symbol.asyncIterator);
}

/** Whether items come from these values by promise. What offers both ways, as some streams do, is waited for. */
export function isAsyncValues(values: Values<unknown>): boolean {
  return tagOf(values) === 'AsyncGeneratorFunction' || hasMethod(values, Symbol.asyncIterator);
}

/** A source of the items of an iterable. */
export function new_value_source<T>(values: Iterable<T>): Iterable<T>;
export function new_value_source<T>(values: AsyncIterable<T>): AsyncIterable<T>;
export function new_value_source<T>(values: Values<T>): Values<T> {
  if (!isValues(values)) throw badArgument('new_value_source', 'the values', 'iterable', values);
  return values;
}

/** One pass over some values, which closes their iterator if it is left before their end. */
export class Cursor {
  private readonly iterator: Iterator<unknown> | AsyncIterator<unknown>;
  private isOpen = true;
  private isAsking = false;

  constructor(private readonly values: Values<unknown>) {
    const iterable = typeof values === 'function' ? values() : values;
    this.iterator = isAsyncValues(iterable)
      ? (iterable as AsyncIterable<unknown>)[Symbol.asyncIterator]()
      : (iterable as Iterable<unknown>)[Symbol.iterator]();
  }

  next(): IteratorResult<unknown> {
    // An iterator that throws has closed itself.
    this.isOpen = false;
    const result = this.iterator.next() as IteratorResult<unknown>;
    this.isOpen = !result.done;
    return result;
  }

  async nextAsync(): Promise<IteratorResult<unknown>> {
    this.isAsking = true;
    try {
      const result = await this.iterator.next();
      if (result.done) this.isOpen = false;
      return result;
    } catch (error) {
      this.isOpen = false;
      throw error;
    } finally {
      this.isAsking = false;
    }
  }

  /** Gives a promise if closing takes time and is sure to end. `bounded` may make one of a closing that is not. */
  close(bounded?: (closing: Promise<unknown>) => unknown): unknown {
    if (!this.isOpen) return undefined;
    this.isOpen = false;
    const closing = this.iterator.return?.();
    // A stream's iterator lets go of the stream only once it has begun and no request is open.
    if (hasMethod(this.values, 'destroy')) (this.values as unknown as { destroy(): void }).destroy();
    if (!this.isAsking) return closing;
    // A generator closes only after it has answered the open request, which may be never.
    const unsure = Promise.resolve(closing);
    unsure.catch(() => {});
    return bounded?.(unsure);
  }
}
