import { badArgument } from '../check';
import { hasMethod, tagOf } from '../shapes';

/** Anything that items can be taken from. */
export type Values<T> =
  Iterable<T> | AsyncIterable<T> | ((options: GeneratorOptions) => Iterable<T> | AsyncIterable<T>);

/** What a generator function is called with. */
export interface GeneratorOptions {
  /** Fires when no more items are wanted. */
  signal: typeof globalThis extends { AbortSignal: { prototype: infer Signal } } ? Signal : never;
}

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
