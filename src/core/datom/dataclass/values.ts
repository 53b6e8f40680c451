import { isDate, tagOf } from '../../shapes';
import { cycle, isContainer, mapValues } from '../values/containers';

/**
 * A template's value for one instance. Unlike in a datom, Dates, Maps, Sets and typed arrays are copied too.
 * Any other object goes through `other`.
 */
export function unshare(where: string, name: string, root: unknown, other: (value: object) => unknown) {
  const visit = (value: unknown, ancestors: object[]): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    if (ancestors.includes(value)) throw cycle(where, [name, '…']);
    const inner = (item: unknown) => visit(item, [...ancestors, value]);
    if (isContainer(value)) return mapValues(value, inner);
    if (isDate(value)) return new Date(value);
    // One with the flag g or y has state.
    if (value instanceof RegExp) return new RegExp(value);
    if (tagOf(value) === 'Set') return new Set(Array.from(value as Set<unknown>, inner));
    if (tagOf(value) === 'Map') {
      return new Map(Array.from(value as Map<unknown, unknown>, ([key, item]) => [key, inner(item)]));
    }
    // A Buffer's own `slice` would share its memory.
    if (ArrayBuffer.isView(value) && 'length' in value) return Uint8Array.prototype.slice.call(value);
    return other(value);
  };
  return visit(root, []);
}

/** Whether two values are the same, or containers with the same contents. `known` must hold no cycle. */
export function isSame(known: unknown, value: unknown): boolean {
  if (!isContainer(known) || !isContainer(value)) return Object.is(known, value);
  const keys = Object.keys(known);
  if (Array.isArray(known) !== Array.isArray(value) || keys.length !== Object.keys(value).length)
    return false;
  return keys.every((key) => Object.hasOwn(value, key) && isSame(known[key], value[key]));
}
