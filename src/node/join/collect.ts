import { badArgument, checkFunction } from '../../core/check';
import { planOf } from '../../core/step/define';
import type { Step } from '../../core/step/protocol';
import { $sample, $watch, type SampleSettings } from '../../transforms';
import { platform } from '#platform';
import { isa_readable_stream, type AnyStream, type ForeignReadable, type Stream } from '../shell';
import { openSteps } from '../workers/steps';
import { run } from './run';

/** Gets the error of a stream, or else its items. */
export type TapCallback<T> = (error: unknown, items: T[]) => unknown;

/**
 * Collects a stream's items, thinned as by `$sample` if `p` is given.
 * @example tap(lines, 0.01, { seed: 1 }, (error, items) => console.log(error ?? items))
 */
export function tap<T = unknown>(
  stream: Stream<never, T> | ForeignReadable<T>,
  ...args:
    | [callback: TapCallback<T>]
    | [p: number | SampleSettings, callback: TapCallback<T>]
    | [p: number, settings: SampleSettings, callback: TapCallback<T>]
): void {
  if (!isa_readable_stream(stream))
    throw badArgument('tap', 'the first argument', 'a readable stream', stream);
  const callback = args.pop() as TapCallback<T>;
  checkFunction('tap', 'the last argument', callback);
  const [p = 1, settings] = (typeof args[0] === 'object' ? [1, args[0]] : args) as [number?, SampleSettings?];
  if (typeof p !== 'number' || !(p >= 0 && p <= 1)) throw badArgument('tap', 'p', 'a number from 0 to 1', p);
  const items: T[] = [];
  const steps = [$sample<T>(p, settings), $watch<T>((item) => items.push(item))] as Step<unknown>[];
  const collector = openSteps(
    steps.map((step) => planOf('tap', step)),
    { name: 'tap' },
  );
  // Outside the promise, so that what the callback throws is an exception and not a rejection.
  const answer = (error: unknown) => platform.nextTick(() => callback(error, items));
  run(stream as AnyStream, collector.stream).then(() => answer(null), answer);
}
