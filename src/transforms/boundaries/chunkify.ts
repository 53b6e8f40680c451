import { checkSyncFunction } from '../../core/check';
import { defineStep } from '../../core/step/define';
import type { Send, Step } from '../../core/step/protocol';
import { isAccepted } from '../basic/filter';

/**
 * Sends the items in lists, each ending with an item that `is_boundary` accepts, and then the rest, if any.
 * With `postprocess` it sends what that makes of each list.
 * @example pull('ab;c', $chunkify_keep((char) => char === ';'), $drain({ sink: [] })) // [[a, b, ;], [c]]
 */
export function $chunkify_keep<T>(is_boundary: (item: T) => unknown, postprocess?: null): Step<T, T[]>;
export function $chunkify_keep<T, Out>(
  is_boundary: (item: T) => unknown,
  postprocess: (items: T[]) => Out,
): Step<T, Out>;
export function $chunkify_keep<T>(
  is_boundary: (item: T) => unknown,
  postprocess?: Postprocess<T>,
): Step<T, unknown> {
  return chunkify('$chunkify_keep', true, is_boundary, postprocess);
}

/**
 * Sends the lists of items between those that `is_boundary` accepts. No list is empty.
 * With `postprocess` it sends what that makes of each list.
 * @example $chunkify_toss((line) => line === '', (lines) => lines.join(' '))
 */
export function $chunkify_toss<T>(is_boundary: (item: T) => unknown, postprocess?: null): Step<T, T[]>;
export function $chunkify_toss<T, Out>(
  is_boundary: (item: T) => unknown,
  postprocess: (items: T[]) => Out,
): Step<T, Out>;
export function $chunkify_toss<T>(
  is_boundary: (item: T) => unknown,
  postprocess?: Postprocess<T>,
): Step<T, unknown> {
  return chunkify('$chunkify_toss', false, is_boundary, postprocess);
}

type Postprocess<T> = ((items: T[]) => unknown) | null;

function chunkify<T>(
  name: string,
  keeps: boolean,
  isBoundary: (item: T) => unknown,
  postprocess?: Postprocess<T>,
): Step<T, unknown> {
  checkSyncFunction(name, 'is_boundary', isBoundary);
  const finish = postprocess ?? ((items: T[]) => items);
  checkSyncFunction(name, 'postprocess', finish);
  return defineStep(name, () => {
    let chunk: T[] = [];
    const flush = (send: Send<unknown>) => {
      if (chunk.length === 0) return;
      const items = chunk;
      chunk = [];
      send(finish(items));
    };
    return {
      item(item, send) {
        const isLast = isAccepted(name, 'is_boundary', isBoundary(item));
        if (keeps || !isLast) chunk.push(item);
        if (isLast) flush(send);
      },
      stop(send) {
        // After an early end below, the rest may be only a part of a chunk.
        if (!send.is_cut_off) flush(send);
      },
    };
  });
}
