import { badArgument, checkArity, checkChoice, checkFunction, checkSyncFunction } from '../../core/check';
import { fault } from '../../core/errors';
import { listed } from '../../core/show';
import { isDefinedStep, nameOf } from '../../core/step/define';
import { openStation, streamOf, type AnyStream, type Stream } from '../shell';
import { openFinish } from '../workers/finish';
import { StepWorker } from '../workers/steps';
import type { ByArity } from './arity';
import type { Send } from './send';
import { syncHooks, type Callback, type Timing } from './sync-hooks';

/** A function that sees each item, or passes on what it sends. */
export type Transform<In, Out> = (item: In, send: Send<Out>) => void;

/** A function with a last call, in which the item is `null` and `end` closes the stream. */
export type EndingTransform<In, Out> = (...args: Ending<In, Send<Out>>) => void;

/** A function in either of the two forms. */
export type EachTransform<In, Out> = ByArity<[item: In, send: Send<Out>], Ending<In, Send<Out>>, void>;

/** The arguments for an item, or those of the last call. Testing `end` tells TypeScript which. */
export type Ending<In, Sender> =
  [item: In, send: Sender, end: undefined] | [item: null, send: Sender, end: () => void];

const TAGS = ['null', 'first', 'last', 'start', 'stop', 'finish'];
const ITEM_FORMS = { 1: '(item) => …', 2: '(item, send) => …' };

/**
 * Makes a stream from a function. The tags and the number of its parameters choose the behaviour.
 * @example $((line, send) => { if (line.includes('ERROR')) send(line); })
 */
export function $<In, Out = In>(fn: EachTransform<In, Out>): Stream<In, Out>;
export function $<In>(tag: 'finish', handler: (...args: never[]) => unknown): Stream<In, In>;
export function $<In, Out = In>(tag: 'null', fn: Transform<In | null, Out>): Stream<In, Out>;
export function $<In, Out = In>(tag: 'first' | 'last', fn: Transform<In, Out>): Stream<In, In | Out>;
export function $<In, Out = In>(tag: 'start' | 'stop', fn: (send: Send<Out>) => void): Stream<In, In | Out>;
export function $<In, Out = In>(
  ...args: [...tags: ['null', 'first' | 'last'] | ['first' | 'last', 'null'], fn: Transform<In | null, Out>]
): Stream<In, In | Out>;
export function $(...args: unknown[]): AnyStream {
  return remit(undefined, args);
}

/** `caller` is the function that stands for a tag, if the user called one of those. */
function remit(caller: string | undefined, args: unknown[]): AnyStream {
  const fn = args.pop() as Callback;
  const { tag, withNull } = readTags(args);
  if (tag === 'finish') {
    checkFunction("$('finish')", 'the handler', fn);
    return streamOf(openFinish(fn));
  }
  const timing = (tag ?? 'each') as Timing;
  const where = caller ?? (args.length > 0 ? `$(${listed(args as string[])})` : '$');
  checkSyncFunction(where, 'the last argument', fn);
  checkNoStep(where, fn);
  checkArity(where, fn, formsOf(timing, withNull));
  const name = nameOf(where, fn);
  return streamOf(
    openStation({ name, isSync: true }, (station) => {
      const form = { fn, timing, withNull };
      return new StepWorker(station, [
        { name, mode: 'sync', open: (send) => syncHooks(station, send, form) },
      ]);
    }),
  );
}

/** `$('first', fn)`: calls `fn` for the first item alone, which it must send if it is to go on. */
export function $on_first<In, Out = In>(fn: Transform<In, Out>): Stream<In, In | Out>;
export function $on_first<In, Out = In>(tag: 'null', fn: Transform<In | null, Out>): Stream<In, In | Out>;
export function $on_first(...args: unknown[]): AnyStream {
  return remit('$on_first', ['first', ...args]);
}

/** `$('last', fn)`: calls `fn` for the last item alone, which it must send if it is to go on. */
export function $on_last<In, Out = In>(fn: Transform<In, Out>): Stream<In, In | Out>;
export function $on_last<In, Out = In>(tag: 'null', fn: Transform<In | null, Out>): Stream<In, In | Out>;
export function $on_last(...args: unknown[]): AnyStream {
  return remit('$on_last', ['last', ...args]);
}

/** `$('start', fn)`: calls `fn` once, before the first item. */
export function $on_start<In, Out = In>(fn: (send: Send<Out>) => void): Stream<In, In | Out> {
  return remit('$on_start', ['start', fn]) as Stream<In, In | Out>;
}

/** `$('stop', fn)`: calls `fn` once, after the last item. */
export function $on_stop<In, Out = In>(fn: (send: Send<Out>) => void): Stream<In, In | Out> {
  return remit('$on_stop', ['stop', fn]) as Stream<In, In | Out>;
}

/** Refuses a step of the engine, whose start and end would be lost if it were called as a plain function. */
export function checkNoStep(where: string, fn: { name: string }): void {
  if (!isDefinedStep(fn)) return;
  throw fault(
    'ERR_BAD_ARGUMENT',
    where,
    `${fn.name} is a step of the engine. Write new_stream({ duct: step }).`,
  );
}

function readTags(tags: unknown[]): { tag: unknown; withNull: boolean } {
  for (const tag of tags) {
    if (typeof tag === 'object' && tag !== null) {
      const expected = `one of ${listed(TAGS)} (modifiers belong to $ of 'steamduct/core')`;
      throw badArgument('$', 'a tag', expected, tag);
    }
    checkChoice('$', 'a tag', tag, TAGS);
  }
  const withNull = tags.includes('null');
  const [tag, other] = tags.filter((tag) => tag !== 'null');
  if (other === undefined && !(withNull && tag !== undefined && tag !== 'first' && tag !== 'last')) {
    return { tag, withNull };
  }
  const fix = "Only 'null' goes with another tag, and only with 'first' or 'last'.";
  throw fault('ERR_BAD_ARGUMENT', '$', `the tags ${listed(tags as string[])} do not go together. ${fix}`);
}

function formsOf(timing: Timing, withNull: boolean): Record<number, string> {
  if (timing === 'start' || timing === 'stop') return { 0: '() => …', 1: '(send) => …' };
  if (timing !== 'each') return { 2: ITEM_FORMS[2] };
  return withNull ? ITEM_FORMS : { ...ITEM_FORMS, 3: '(item, send, end) => …' };
}
