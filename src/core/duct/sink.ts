import { badArgument, checkArity, checkFunction, readSettings } from '../check';
import { hasMethod, isThenable } from '../shapes';
import type { Plan } from '../step/protocol';

/** Anything that collects items. */
export interface Collector<T> {
  push(item: T): unknown;
}

/** The end of a circuit: it discards items (`sink: true`) or collects them. */
export interface Sink<T, Results = T[]> {
  sink: true | (Collector<T> & Results);
  /** Runs once, after the last item. If it declares a parameter, it gets the results. */
  on_end?: (results: Results) => unknown;
}

/**
 * The result of an overload that is never chosen. TypeScript checks a call that may return a function only
 * after the arguments before it, which is what lets the item type reach a sink.
 */
type Deferred<T> = (item: T) => never;

/**
 * Makes a sink.
 * @example pull([1, 2], $drain((results) => console.log(results)))
 */
export function $drain<T>(): Sink<T, undefined>;
export function $drain<T>(): Deferred<T>;
export function $drain<T, OnEnd = unknown>(
  on_end: OnEnd & ((results: T[]) => unknown),
): Sink<T, OnEnd extends () => unknown ? undefined : T[]>;
export function $drain<T, Results extends Collector<T> = T[]>(
  settings: { sink?: Results | true },
  on_end?: (results: Results) => unknown,
): Sink<T, Results>;
export function $drain(...args: unknown[]): unknown {
  const [given, on_end] = typeof args[0] === 'function' ? [{}, args[0]] : args;
  const settings = readSettings('$drain', given as object, ['sink', 'on_end']);
  const sink = { sink: true, ...settings, ...(on_end === undefined || on_end === null ? {} : { on_end }) };
  checkSink('$drain', sink as Sink<unknown>);
  return sink;
}

/** Whether a value means to be a sink. */
export function isSink(value: unknown): value is Sink<unknown> {
  return typeof value === 'object' && value !== null && 'sink' in value;
}

/** Refuses a sink that could not work. */
export function checkSink(where: string, { sink, on_end }: Sink<unknown>): void {
  if (sink !== true && !hasMethod(sink, 'push')) {
    throw badArgument(where, 'sink', 'true or an object with a push method', sink);
  }
  if (on_end === undefined) return;
  checkFunction(where, 'on_end', on_end);
  checkArity(where, on_end, { 0: 'on_end as () => …', 1: '(results) => …' });
}

/** A sink as the last step of one run, and what it will have collected. `on_end` waits for `release`. */
export function openSink(element: Sink<unknown>, release: () => unknown): { plan: Plan; results: unknown } {
  const { sink, on_end } = element;
  const wantsResults = on_end?.length === 1;
  const results = sink !== true ? sink : wantsResults ? ([] as unknown[]) : undefined;
  const end = (): unknown => on_end && Reflect.apply(on_end, element, wantsResults ? [results] : []);
  const hooks = {
    item: results ? (item: unknown) => void results.push(item) : () => {},
    stop(): unknown {
      const released = release();
      return isThenable(released) ? released.then(end) : end();
    },
  };
  return { plan: { name: '$drain', mode: 'sync', open: () => hooks }, results };
}
