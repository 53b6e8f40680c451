import { badArgument, checkSyncFunction } from '../../core/check';
import { defineStep } from '../../core/step/define';
import type { Send, Step } from '../../core/step/protocol';

/** A value to send, `null` for none, or a function of the two neighbours that gives either. */
export type Joiner<Previous, Next, J> =
  ((previous: Previous, next: Next) => J | null | undefined) | J | null | undefined;

/**
 * Sends joiners as items of their own: between the items, and before and after them if there are any.
 * At the two ends, a function joiner gets `null` for the neighbour that is missing.
 * @example pull('abc', $intersperse('{', '-', '}'), $join(''), $drain({ sink: [] })) // ['{a-b-c}']
 */
export function $intersperse<T, J = never>(mid?: Joiner<T, T, J>): Step<T, T | NoInfer<J>>;
export function $intersperse<T, J = never>(
  ends: Joiner<T | null, T | null, J>,
  mid: Joiner<T, T, J>,
): Step<T, T | NoInfer<J>>;
export function $intersperse<T, J = never>(
  start: Joiner<null, T, J>,
  mid: Joiner<T, T, J>,
  stop: Joiner<T, null, J>,
): Step<T, T | NoInfer<J>>;
export function $intersperse(...joiners: unknown[]): Step<unknown> {
  if (joiners.length > 3) {
    throw badArgument('$intersperse', 'the joiners', '(mid), (ends, mid) or (start, mid, stop)', joiners);
  }
  for (const joiner of joiners) {
    if (typeof joiner === 'function') checkSyncFunction('$intersperse', 'a joiner', joiner);
  }
  // With two joiners, the first one comes round again as `stop`.
  const [start, mid, stop] = joiners.length < 2 ? [null, joiners[0], null] : [...joiners, joiners[0]];
  return defineStep('$intersperse', () => {
    let previous: unknown = null;
    let isEmpty = true;
    return {
      item(item, send) {
        join(isEmpty ? start : mid, previous, item, send);
        isEmpty = false;
        previous = item;
        send(item);
      },
      stop(send) {
        if (!isEmpty) join(stop, previous, null, send);
      },
    };
  });
}

function join(joiner: unknown, previous: unknown, next: unknown, send: Send<unknown>): void {
  const value: unknown = typeof joiner === 'function' ? joiner(previous, next) : joiner;
  if (value !== null && value !== undefined) send(value);
}
