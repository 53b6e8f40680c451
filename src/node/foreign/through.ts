import { platform } from '#platform';
import { checkArity, checkFunction } from '../../core/check';
import { isThenable } from '../../core/shapes';
import { nameOf } from '../../core/step/define';
import { asFailure } from '../../core/step/remit-async';
import { streamOf, type Stream } from '../shell';
import { openForeign } from './foreign';

/** What `this` offers to a function of `$through`. */
export interface ThroughContext<Out> {
  push(item: Out | null): boolean;
  destroy(error?: unknown): unknown;
}

/** Completes a call of a `$through` function, with an error or an item to send. */
export type ThroughCallback<Out> = (error?: unknown, item?: Out) => void;

/**
 * Makes a stream from functions in the style of through2.
 * @example $through(function (line, encoding, callback) { this.push(line.trim()); callback(); })
 */
export function $through<In, Out = In>(
  fn: (this: ThroughContext<Out>, item: In, encoding: string, callback: ThroughCallback<Out>) => unknown,
  flush?: (this: ThroughContext<Out>, callback: ThroughCallback<Out>) => unknown,
): Stream<In, Out> {
  checkFunction('$through', 'the first argument', fn);
  // One with no parameter may use `arguments`.
  if (fn.length > 0) checkArity('$through', fn, { 3: '(chunk, encoding, callback) => …' });
  flush ??= undefined;
  if (flush !== undefined) checkFunction('$through', 'flush', flush);
  const name = nameOf('$through', fn);
  const calls = new Calls();
  const inner = platform.through(guarded(name, fn, calls), flush && guarded(name, flush, calls));
  // A function that destroys its stream need not call back.
  const afterCall = () => (inner.destroyed ? undefined : calls.afterCall());
  return streamOf(
    openForeign(
      { writable: inner, readable: inner, isTransform: true, isUsersFunction: true, afterCall },
      { name },
    ),
  );
}

/** Knows whether a call is in flight. through2 makes one at a time. */
class Calls {
  isOpen = false;
  private onEnd: (() => void) | undefined;

  end(): void {
    this.isOpen = false;
    this.onEnd?.();
  }

  afterCall(): Promise<void> | undefined {
    return this.isOpen ? new Promise((resolve) => (this.onEnd = resolve)) : undefined;
  }
}

/** through2 would let a throw or a rejection escape from the chain. */
function guarded(name: string, fn: (this: never, ...args: never[]) => unknown, calls: Calls) {
  return function (this: ThroughContext<unknown>, ...args: unknown[]): void {
    const fail = (error: unknown) => (calls.end(), void this.destroy(asFailure(name, error)));
    const callback = args.pop() as (...results: unknown[]) => void;
    args.push((...results: unknown[]) => (calls.end(), callback(...results)));
    calls.isOpen = true;
    try {
      const result = fn.apply(this as never, args as never[]);
      if (isThenable(result)) result.then(undefined, fail);
    } catch (error) {
      fail(error);
    }
  };
}
