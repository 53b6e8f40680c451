import { isPlainObject } from '../../shapes';
import { isContainer, isPlainArray, listContainers, mapValues, type Fields } from './containers';
import { copierFor } from './copiers';

/** Recursion is fastest, but a value this deep may be a cycle or overflow the stack, so a loop takes over. */
const DEEPEST = 200;
const TOO_DEEP = Symbol('too deep');

/** A deep copy of plain objects and arrays, frozen or not. Every other value is kept as it is. */
export function copy<T>(where: string, value: T, isFrozen: boolean): T {
  if (typeof value !== 'object' || value === null) return value;
  try {
    return copyObject(value, isFrozen, 0) as T;
  } catch (error) {
    if (error !== TOO_DEEP) throw error;
    return copyDeep(where, value as Fields, isFrozen) as T;
  }
}

/** Finishes a container of our own making. What it holds may be the caller's, and is replaced by copies. */
export function seal(where: string, draft: Fields, isFrozen: boolean): Fields {
  if (Array.isArray(draft)) return copy(where, draft, isFrozen);
  try {
    for (const key in draft) {
      const value = draft[key];
      if (typeof value !== 'object' || value === null) continue;
      if (!Object.prototype.hasOwnProperty.call(draft, key)) continue;
      draft[key] = copyObject(value, isFrozen, 1);
    }
  } catch (error) {
    // A TypeError comes from a draft that its modifier has frozen.
    if (error !== TOO_DEEP && !(error instanceof TypeError)) throw error;
    return copyDeep(where, draft, isFrozen);
  }
  return isFrozen ? Object.freeze(draft) : draft;
}

/** Freezes plain objects and arrays in place, to any depth. Given a cycle, it freezes nothing. */
export function freezeDeep(where: string, value: unknown): void {
  if (isContainer(value)) for (const container of listContainers(where, value)) Object.freeze(container);
}

function copyObject(value: object, isFrozen: boolean, depth: number): unknown {
  if (depth > DEEPEST) throw TOO_DEEP;
  let result: object | undefined;
  if (isPlainArray(value)) result = copyArray(value, isFrozen, depth + 1);
  else if (value.constructor === Object) {
    result = copierFor(value as Fields, copyObject)?.(value as Fields, isFrozen, depth + 1);
  }
  result ??= copyAnyShape(value, isFrozen, depth + 1);
  if (result === undefined) return value;
  return isFrozen ? Object.freeze(result) : result;
}

function copyArray(list: unknown[], isFrozen: boolean, depth: number): unknown[] {
  // Spreading is the one quick way to copy a frozen array; `slice` takes thirty times as long.
  const result = [...list];
  for (let index = 0; index < result.length; index++) {
    const value = result[index];
    if (typeof value === 'object' && value !== null) result[index] = copyObject(value, isFrozen, depth);
  }
  return result;
}

function copyAnyShape(source: object, isFrozen: boolean, depth: number): Fields | undefined {
  if (!isPlainObject(source)) return undefined;
  return mapValues(source, (value) =>
    typeof value === 'object' && value !== null ? copyObject(value, isFrozen, depth) : value,
  );
}

function copyDeep(where: string, root: Fields, isFrozen: boolean): Fields {
  const copies = new Map<unknown, Fields>();
  for (const container of listContainers(where, root)) {
    const result = mapValues(container, (value) => copies.get(value) ?? value);
    copies.set(container, isFrozen ? Object.freeze(result) : result);
  }
  return copies.get(root) as Fields;
}
