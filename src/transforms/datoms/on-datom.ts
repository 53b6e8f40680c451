import { checkArity, checkSyncFunction } from '../../core/check';
import { matches, readSelector } from '../../core/datom/select';
import type { AnyDatom, Literal, Selected } from '../../core/datom/types';
import { defineStep } from '../../core/step/define';
import type { Send, Step } from '../../core/step/protocol';

/** The items of type `T` that a selector may match. */
type Matched<T, S extends string> = [S] extends [Literal<S>] ? T & Selected<T, S> : T & AnyDatom;

/**
 * Hands the datoms that match a selector, or one of a list, to `fn`, and passes all other items on.
 * An observer `(d)` sees them go by; a transform `(d, send)` sends what takes their place.
 * @example $on_datom('^number', (d, send) => send(set(d, '$value', d.$value * 2)))
 */
export function $on_datom<T = AnyDatom, S extends string = string>(
  selector: S | readonly S[],
  fn: (d: Matched<T, S>, send: Send<T>) => void,
): Step<T> {
  const texts: readonly unknown[] = Array.isArray(selector) && selector.length > 0 ? selector : [selector];
  const selectors = texts.map((text) => readSelector('$on_datom', text));
  checkSyncFunction('$on_datom', 'fn', fn);
  checkArity('$on_datom', fn, { 1: '(d) => …', 2: '(d, send) => …' });
  const isObserver = fn.length === 1;
  const handle = fn as (d: T, send?: Send<T>) => void;
  return defineStep('$on_datom', () => ({
    item(item, send) {
      if (!selectors.some((one) => matches(item, one))) return send(item);
      if (!isObserver) return handle(item, send);
      handle(item);
      send(item);
    },
  }));
}
