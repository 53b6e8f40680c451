import { checkArity, checkFunction, readSettings } from '../../core/check';
import { fault } from '../../core/errors';
import { isThenable } from '../../core/shapes';
import { show } from '../../core/show';
import { nameOf } from '../../core/step/define';
import type { Sending } from '../../core/step/inference';
import type { AsyncCall } from '../../core/step/protocol';
import { asFailure, readConcurrency, SEND_RESULTS, type Concurrency } from '../../core/step/remit-async';
import { streamOf, type AnyStream, type Stream } from '../shell';
import { openSteps } from '../workers/steps';
import type { ByArity } from './arity';
import { checkNoStep, type Ending } from './remit';
import { undefinedItem, type AsyncSend } from './send';
import type { Callback } from './sync-hooks';

/** A function whose call is complete on `send.done()`, or when its promise settles. */
export type AsyncTransform<In, Out> = (item: In, send: AsyncSend<Out>) => unknown;

/** The same with a last call, in which the item is `null` and `end` closes the stream. */
export type EndingAsyncTransform<In, Out> = (...args: Ending<In, AsyncSend<Out>>) => unknown;

/** A function in either of the two forms. */
export type EachAsyncTransform<In, Out> = ByArity<
  [item: In, send: AsyncSend<Out>],
  Ending<In, AsyncSend<Out>>,
  unknown
>;

/**
 * Makes a stream from a function whose calls complete later.
 * @example $async({ concurrency: 8 }, async (id, send) => send(await look_up(id)))
 */
export function $async<In, Out = In, Args extends unknown[] = unknown[]>(
  fn: EachAsyncTransform<In, Out> & Sending<Args>,
): Stream<In, Out>;
export function $async<In, Out = In, Args extends unknown[] = unknown[]>(
  settings: Concurrency | null,
  fn: EachAsyncTransform<In, Out> & Sending<Args>,
): Stream<In, Out>;
export function $async(...args: unknown[]): AnyStream {
  const fn = args.pop() as Callback;
  const [settings = {}] = args;
  if (typeof settings === 'string' || args.length > 1) {
    const fix = 'For a last call, write $async((item, send, end) => …).';
    throw fault('ERR_BAD_ARGUMENT', '$async', `it takes no tags, but got ${show(args.at(-1))}. ${fix}`);
  }
  const limits = readConcurrency(readSettings('$async', settings as Concurrency, ['concurrency', 'ordered']));
  checkFunction('$async', 'the last argument', fn);
  checkNoStep('$async', fn);
  checkArity('$async', fn, { 2: '(item, send) => …', 3: '(item, send, end) => …' }, SEND_RESULTS);
  const name = nameOf('$async', fn);
  const hooks = {
    ...limits,
    calls: (item: unknown) => [callOf(name, fn, item)],
    stop: fn.length === 3 ? callOf(name, fn, null) : undefined,
  };
  return streamOf(openSteps([{ name, mode: 'async', open: () => hooks }]));
}

function callOf(name: string, fn: Callback, item: unknown): AsyncCall<unknown> {
  const isLastCall = item === null;
  return (engineSend, done) => {
    let isShut = false;
    let isComplete = false;
    const complete = () => {
      if (isComplete) return;
      isComplete = true;
      done();
    };
    const send = ((value: unknown) => {
      if (isShut) return;
      if (value !== null && value !== undefined) engineSend(value);
      else if (value === undefined) send.error(undefinedItem(name));
      else if (!isLastCall) send.end();
    }) as AsyncSend<unknown>;
    send.end = () => {
      isShut = true;
      engineSend.end();
      complete();
    };
    send.error = (error) => {
      isShut = isComplete = true;
      done(asFailure(name, error));
    };
    send.done = (value) => {
      if (value !== undefined) send(value);
      if (isShut || isLastCall) return;
      // A second time, this makes the engine raise its error.
      isComplete = true;
      done();
    };
    const result = isLastCall ? fn(null, send, complete) : fn(item, send);
    if (isThenable(result)) result.then(isLastCall ? undefined : complete, send.error);
  };
}
