import type { Step } from '../../core/step/protocol';
import { defineMap } from '../basic/define-map';
import { checkStringify, stringified, type Stringify } from './stringifier';

/**
 * Writes every item as JSON, strings too, or with `stringify`.
 * `NULL` gives `null`, and another symbol `{"~isa":"symbol","value":"its name"}`.
 * @example pull(['a', 1], $stringify(), $drain({ sink: [] })) // ['"a"', '1']
 */
export function $stringify<T>(stringify?: Stringify<T>): Step<T, string> {
  checkStringify('$stringify', stringify);
  return defineMap('$stringify', (item: T) => stringified('$stringify', item, stringify));
}
