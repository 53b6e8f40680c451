import { checkArity, checkChoice, checkCount, checkFunction } from '../check';
import { fault } from '../errors';
import { isThenable } from '../shapes';
import { show } from '../show';
import { defineAsyncStep, nameOf } from './define';
import type { Sending } from './inference';
import { readModifiers, surrounder, type Modifiers } from './modifiers';
import type { AsyncCall, Done, Send, Step } from './protocol';

/** How many calls of an asynchronous step may overlap. */
export interface Concurrency {
  /** Calls in flight at most. Default 1. */
  concurrency?: number;
  /** Whether output keeps the order of the input. Default true. */
  ordered?: boolean;
}

/** A function that calls `done`, or one that does not declare it and returns a promise. */
export type AsyncFunction<In, Out> = (item: In, send: Send<Out>, done: Done) => unknown;

/** For one who took `$async` for an asynchronous `$map`. */
export const SEND_RESULTS =
  "Call send with each result: what the function returns is not passed on. To send that, use $map_async(async (item) => …) of 'steamduct'.";

/**
 * Makes a step whose calls complete later.
 * @example $async({ concurrency: 8 }, async (id, send) => send(await look_up(id)))
 */
export function $async<In, Out = In, Args extends unknown[] = unknown[]>(
  fn: AsyncFunction<In, Out> & Sending<Args>,
): Step<In, Out>;
export function $async<In, Out = In, Extra = In, Args extends unknown[] = unknown[]>(
  settings: Modifiers<In, Extra> & Concurrency,
  fn: AsyncFunction<In | Extra, Out> & Sending<Args>,
): Step<In, Out>;
export function $async(...args: unknown[]): Step<unknown> {
  const [given, fn] = (args.length > 1 ? args : [{}, args[0]]) as [
    Modifiers<unknown> & Concurrency,
    AsyncFunction<unknown, unknown>,
  ];
  const settings = readModifiers('$async', given, ['concurrency', 'ordered']);
  const limits = readConcurrency(settings);
  checkFunction('$async', 'the step', fn);
  checkArity('$async', fn, { 2: 'async (item, send) => …', 3: '(item, send, done) => …' }, SEND_RESULTS);
  const name = nameOf('$async', fn);
  const callWith = (value: unknown) => callOf(name, fn, value);
  return defineAsyncStep(name, () => {
    const around = surrounder(settings);
    return {
      ...limits,
      start: 'first' in settings ? callWith(settings.first) : undefined,
      calls(item) {
        if (settings.leapfrog?.(item)) return [(send, done) => (send(item), done())];
        return around ? around(item).map(callWith) : [callWith(item)];
      },
      stop: 'last' in settings ? callWith(settings.last) : undefined,
    };
  });
}

/** Checks the two settings and fills in their defaults. */
export function readConcurrency({ concurrency = 1, ordered = true }: Concurrency): Required<Concurrency> {
  checkCount('$async', 'concurrency', concurrency, 1);
  checkChoice('$async', 'ordered', ordered, [true, false]);
  return { concurrency, ordered };
}

/** A thrown value as an error. One such as `undefined` would pass for success, so it is wrapped. */
export function asFailure(name: string, thrown: unknown): unknown {
  return (
    thrown || fault('ERR_BAD_ARGUMENT', name, `failed with ${show(thrown)}. Throw an Error to tell why.`)
  );
}

function callOf(name: string, fn: AsyncFunction<unknown, unknown>, value: unknown): AsyncCall<unknown> {
  const callsDone = fn.length === 3;
  return (send, done) => {
    const result = fn(value, send, done);
    if (isThenable(result)) {
      result.then(callsDone ? undefined : () => done(), (error) => done(asFailure(name, error)));
    } else if (!callsDone) {
      const fix = 'Make it an async function, or declare a third parameter `done` and call it.';
      throw fault('ERR_NEVER_DONE', name, `returned no promise, so its call would never complete. ${fix}`);
    }
  };
}
