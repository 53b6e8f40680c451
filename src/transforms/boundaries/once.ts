import { checkArity, checkSyncFunction } from '../../core/check';
import { defineStep } from '../../core/step/define';
import type { Send, Step } from '../../core/step/protocol';

/**
 * Calls `fn` just before the first item goes on, and so not at all if there is none.
 * @example $once_before_first((send) => send('name,total'))
 */
export function $once_before_first<T>(fn: (send: Send<T>) => void): Step<T> {
  checkSender('$once_before_first', fn);
  return onFirst('$once_before_first', (item, send) => {
    fn(send);
    send(item);
  });
}

/**
 * Hands the first item to `fn`, and passes the others on. `(item, send)` sends what takes its place; `(item)` only looks.
 * @example $once_with_first((header, send) => send(header.toLowerCase()))
 */
export function $once_with_first<T>(fn: (item: T, send: Send<T>) => void): Step<T> {
  checkSyncFunction('$once_with_first', 'fn', fn);
  checkArity('$once_with_first', fn, { 1: '(item) => …', 2: '(item, send) => …' });
  if (fn.length === 2) return onFirst('$once_with_first', fn);
  return onFirst('$once_with_first', (item, send) => {
    (fn as (item: T) => void)(item);
    send(item);
  });
}

/**
 * Calls `fn` after the last item, also if there is none.
 * @example $once_after_last((send) => send('</table>'))
 */
export function $once_after_last<T>(fn: (send: Send<T>) => void): Step<T> {
  checkSender('$once_after_last', fn);
  return defineStep('$once_after_last', () => ({
    item: (item, send) => send(item),
    stop: (send) => void fn(send),
  }));
}

function checkSender(where: string, fn: (send: never) => void): void {
  checkSyncFunction(where, 'fn', fn);
  checkArity(where, fn, { 0: '() => …', 1: '(send) => …' });
}

function onFirst<T>(name: string, first: Step<T>): Step<T> {
  return defineStep(name, () => {
    let isFirst = true;
    return {
      item(item, send) {
        if (!isFirst) return send(item);
        isFirst = false;
        first(item, send);
      },
    };
  });
}
