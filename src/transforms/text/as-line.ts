import { isBytes } from '../../core/shapes';
import type { Step } from '../../core/step/protocol';
import { defineMap } from '../basic/define-map';
import { checkStringify, stringified, type Stringify } from './stringifier';

/** What `$as_line` makes of an item: bytes of bytes, and a string of all else. */
export type Line<T> = T extends Uint8Array ? T : string;

const LINE_FEED = 0x0a;

/**
 * Adds `\n` to strings and bytes. Any other item is first written as JSON, or by `stringify`.
 * @example pull(['a', { b: 1 }], $as_line(), $drain({ sink: [] })) // ['a\n', '{"b":1}\n']
 */
export function $as_line<T>(stringify?: Stringify<T>): Step<T, Line<T>> {
  checkStringify('$as_line', stringify);
  return defineMap('$as_line', (item: T) => lineOf(item, stringify) as Line<T>);
}

/** The string or bytes that `$as_line` sends for an item. */
export function lineOf<T>(item: T, stringify?: Stringify<T>): string | Uint8Array {
  if (typeof item === 'string') return item + '\n';
  return isBytes(item) ? withLineFeed(item) : stringified('$as_line', item, stringify) + '\n';
}

function withLineFeed(bytes: Uint8Array): Uint8Array {
  const kind = bytes.constructor as {
    new (size: number): Uint8Array;
    allocUnsafe?(size: number): Uint8Array;
  };
  // A Buffer's constructor is deprecated, and warns.
  const line = kind.allocUnsafe?.(bytes.length + 1) ?? new kind(bytes.length + 1);
  line.set(bytes);
  line[bytes.length] = LINE_FEED;
  return line;
}
