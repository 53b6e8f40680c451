import type { Step } from '../../core/step/protocol';
import { checkNoArguments } from '../basic/checks';
import { defineMap } from '../basic/define-map';
import { jsonOf } from './json';

/**
 * Writes every item as JSON, strings too, and adds `\n`.
 * @example pull(['a', { b: 1 }], $as_json_line(), $drain({ sink: [] })) // ['"a"\n', '{"b":1}\n']
 */
export function $as_json_line<T>(...none: []): Step<T, string> {
  checkNoArguments('$as_json_line', none);
  return defineMap('$as_json_line', (item: T) => jsonOf('$as_json_line', item) + '\n');
}
