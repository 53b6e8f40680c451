import { badArgument } from '../../core/check';
import { isBytes } from '../../core/shapes';
import { defineStep } from '../../core/step/define';
import type { Step } from '../../core/step/protocol';
import { badItem } from '../basic/checks';
import { textOf } from './stringifier';

/**
 * Joins each list with `inner`, then all texts with `outer`, and sends one string, also an empty one.
 * What is no string is written as by `$as_text`.
 * @example pull(['a', ['b', 1]], $join('; '), $drain({ sink: [] })) // ['a; b, 1']
 */
export function $join<T>(outer = '\n', inner = ', '): Step<T, string> {
  outer ??= '\n';
  inner ??= ', ';
  if (typeof outer !== 'string') throw badArgument('$join', 'outer', 'a string', outer);
  if (typeof inner !== 'string') throw badArgument('$join', 'inner', 'a string', inner);
  return defineStep('$join', () => {
    const texts: string[] = [];
    return {
      item: (item) =>
        void texts.push(Array.isArray(item) ? Array.from(item, partOf).join(inner) : partOf(item)),
      stop: (send) => send(texts.splice(0).join(outer)),
    };
  });
}

function partOf(value: unknown): string {
  if (isBytes(value)) throw badItem('$join', 'text, not bytes', value, 'Put $decode() before it.');
  return textOf('$join', value);
}
