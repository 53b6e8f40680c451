import { badArgument } from '../../core/check';
import { fault, type SteamductError } from '../../core/errors';
import { hasMethod, isBytes, isThenable, tagOf } from '../../core/shapes';
import { show } from '../../core/show';
import { defineStep } from '../../core/step/define';
import type { Step } from '../../core/step/protocol';
import { Elements } from './elements';

const WHERE = '$flat_map';
const IN_THE_SHELL =
  "Take $flat_map from 'steamduct', which also reads promises, async iterables and streams.";

/**
 * Sends all of the iterable that `fn(item)` gives, as it is needed. `fn` may be a generator function.
 * @example pull(['a b', 'c'], $flat_map((line) => line.split(' ')), $drain({ sink: [] })) // ['a', 'b', 'c']
 */
export function $flat_map<In, Out>(fn: (item: In) => Iterable<Out> & object): Step<In, Out>;
export function $flat_map(fn: (item: unknown) => unknown): Step<unknown> {
  if (typeof fn !== 'function') throw badArgument(WHERE, 'fn', 'a function', fn);
  if (tagOf(fn)?.startsWith('Async'))
    throw fault('ERR_ASYNC_FUNCTION', WHERE, `fn is async. ${IN_THE_SHELL}`);
  return defineStep(WHERE, () => {
    const elements = new Elements();
    return {
      item(item, send) {
        const result = fn(item);
        if (Array.isArray(result)) elements.addList(result, send);
        else if (isThenable(result) || hasMethod(result, Symbol.asyncIterator)) {
          throw fault('ERR_ASYNC_FUNCTION', WHERE, `fn gave something to wait for. ${IN_THE_SHELL}`);
        } else if (isCollection(result)) elements.addIterable(result);
        else throw badResult(item, result, 'a list or another iterable');
      },
      more: elements.more,
      close: elements.close,
    };
  });
}

/** Whether a value is an iterable of items. Text and bytes are iterable too, but are seldom meant as such. */
export function isCollection(value: unknown): value is Iterable<unknown> {
  return typeof value !== 'string' && hasMethod(value, Symbol.iterator) && !isBytes(value);
}

/** The error for a result of `fn` that is not what `expected` describes. */
export function badResult(item: unknown, result: unknown, expected: string): SteamductError {
  const parts = typeof result === 'string' ? 'characters' : isBytes(result) && 'bytes';
  const fix = parts
    ? `To send it whole, give [result]; to send its ${parts}, give [...result].`
    : 'To send one item, give [result]; to send none, give [].';
  const problem = `fn must give ${expected}, but for ${show(item)} it gave ${show(result)}.`;
  return fault('ERR_BAD_ITEM', WHERE, `${problem} ${fix}`);
}
