import { badArgument } from '../../core/check';
import type { WebReadable } from '../foreign/web';
import { openStation, streamOf, type ForeignReadable, type Giving, type Item, type Stream } from '../shell';
import { FlatMapWorker, type Expand } from './flattening/worker';

/** What the function of `$flat_map` may give, or promise. */
export type Inner = (Iterable<unknown> & object) | AsyncIterable<unknown> | ForeignReadable | WebReadable;

type ItemOf<Source> =
  Source extends Giving<infer Out>
    ? Out
    : Source extends AsyncIterable<infer Out> | Iterable<infer Out>
      ? Item<Out>
      : unknown;

/**
 * Sends all of what `fn(item)` gives, in order: an iterable, an async iterable, a stream, or a promise of one.
 * One is open at a time. `signal` fires when no more is wanted.
 * @example files.pipe($flat_map((file) => new_stream('lines', { file })))
 */
export function $flat_map<In, Result extends Inner | PromiseLike<Inner>>(
  fn: (item: In, context: { signal: AbortSignal }) => Result,
): Stream<In, ItemOf<Awaited<Result>>>;
export function $flat_map(fn: Expand): Stream<unknown> {
  if (typeof fn !== 'function') throw badArgument('$flat_map', 'fn', 'a function', fn);
  return streamOf(openStation({ name: '$flat_map' }, (station) => new FlatMapWorker(station, fn)));
}
