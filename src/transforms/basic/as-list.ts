import { badArgument } from '../../core/check';
import type { Step } from '../../core/step/protocol';
import { badItem, isPropertyKey } from './checks';
import { defineMap } from './define-map';

/** The values that an item has under these names, as a list. */
export type Picked<T, Names extends readonly PropertyKey[]> = {
  -readonly [I in keyof Names]: Names[I] extends keyof T ? T[Names[I]] : unknown;
};

/**
 * Sends the named properties of each item, as a list.
 * @example pull([{ a: 1, b: 2 }], $as_list('b', 'a'), $drain({ sink: [] })) // [[2, 1]]
 */
export function $as_list<T extends object, const Names extends readonly PropertyKey[]>(
  ...names: Names
): Step<T, Picked<T, Names>> {
  if (names.length === 0 || !names.every(isPropertyKey)) {
    throw badArgument('$as_list', 'the arguments', "one or more names, as in $as_list('id', 'name')", names);
  }
  return defineMap('$as_list', (item: T) => {
    if (typeof item !== 'object' || item === null) {
      throw badItem('$as_list', 'an object', item, 'Parse or filter the items first.');
    }
    return names.map((name) => item[name as keyof T]) as Picked<T, Names>;
  });
}
