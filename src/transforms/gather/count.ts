import { checkSyncFunction } from '../../core/check';
import { defineStep } from '../../core/step/define';
import type { Send, Step } from '../../core/step/protocol';

/**
 * Passes the items on. At the end it calls `on_end`, or without that sends their number as one more item.
 * @example $count((count) => console.log(`${count} rows`))
 */
export function $count<T>(): Step<T, T | number>;
export function $count<T, Extra = never>(
  on_end: (count: number, send: Send<T | Extra>) => unknown,
): Step<T, T | NoInfer<Extra>>;
export function $count(given?: (count: number, send: Send<unknown>) => unknown): Step<unknown> {
  const on_end = given ?? ((count, send) => send(count));
  checkSyncFunction('$count', 'on_end', on_end);
  return defineStep('$count', () => {
    let count = 0;
    const map = (item: unknown) => (count++, item);
    return { item: (item, send) => send(map(item)), map, stop: (send) => void on_end(count, send) };
  });
}
