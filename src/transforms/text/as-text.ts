import type { Step } from '../../core/step/protocol';
import { defineMap } from '../basic/define-map';
import { checkStringify, textOf, type Stringify } from './stringifier';

/**
 * Passes strings, and writes any other item as JSON, or with `stringify`.
 * @example pull(['a', [1]], $as_text(), $drain({ sink: [] })) // ['a', '[1]']
 */
export function $as_text<T>(stringify?: Stringify<T>): Step<T, string> {
  checkStringify('$as_text', stringify);
  return defineMap('$as_text', (item: T) => textOf('$as_text', item, stringify));
}
