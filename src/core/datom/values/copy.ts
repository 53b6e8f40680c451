import { isPlainObject } from '../../shapes';
import { isContainer, isPlainArray, listContainers, mapValues, type Fields } from './containers';
import { copierFor, type Manner } from './copiers';

/** Recursion is fastest, but a value this deep may be a cycle or overflow the stack, so a loop takes over. */
const DEEPEST = 200;
const TOO_DEEP = Symbol('too deep');

/** A deep copy of plain objects and arrays, frozen or not. Every other value is kept as it is. */
export function copy<T>(where: string, value: T, manner: Manner): T {
  if (typeof value !== 'object' || value === null) return value;
  try {
    return copyObject(value, manner, 0) as T;
  } catch (error) {
    if (error !== TOO_DEEP) throw error;
    return copyDeep(where, value as Fields, manner === true) as T;
  }
}

/**
 * Finishes a container of our own making. What it holds may be the caller's, and is replaced by copies, unless it is
 * among the `thawed` that `copy` has noted.
 */
export function seal(where: string, draft: Fields, isFrozen: boolean, thawed: object[] = []): Fields {
  let next = 0;
  if (Array.isArray(draft)) return copy(where, draft, isFrozen);
  try {
    for (const key in draft) {
      const value = draft[key];
      if (typeof value !== 'object' || value === null) continue;
      if (!Object.prototype.hasOwnProperty.call(draft, key)) continue;
      const isOurs = value === thawed[next + 1];
      const sealed = (isOurs && sealFlat(value, thawed[next], isFrozen)) || copyObject(value, isFrozen, 1);
      if (sealed !== value) draft[key] = sealed;
      next += 2;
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

/** Finishes a thawed container that holds no other. An unchanged list gives way to its frozen original. */
function sealFlat(value: object, original: object, isFrozen: boolean): object | undefined {
  if (Array.isArray(value)) {
    const list = original as unknown[];
    let isSame = value.length === list.length;
    for (let index = 0; index < value.length; index++) {
      if (typeof value[index] === 'object') return undefined;
      isSame &&= Object.is(value[index], list[index]);
    }
    if (isSame && isFrozen && Object.isFrozen(list)) return list;
  } else {
    for (const key in value) if (typeof (value as Fields)[key] === 'object') return undefined;
  }
  return isFrozen ? Object.freeze(value) : value;
}

function copyObject(value: object, manner: Manner, depth: number): unknown {
  if (depth > DEEPEST) throw TOO_DEEP;
  let result: object | undefined;
  if (isPlainArray(value)) result = copyArray(value, manner, depth + 1);
  else if (value.constructor === Object) {
    result = copierFor(value as Fields, copyObject)?.(value as Fields, manner, depth + 1);
  }
  result ??= copyAnyShape(value, manner, depth + 1);
  if (manner === true) return result === undefined ? value : Object.freeze(result);
  if (manner !== false && depth === 1) {
    // Faster than `push`, which V8 does not inline here.
    manner[manner.length] = value;
    manner[manner.length] = result ?? [];
  }
  return result ?? value;
}

function copyArray(list: unknown[], manner: Manner, depth: number): unknown[] {
  // Spreading is the one quick way to copy a frozen array; `slice` takes thirty times as long.
  const result = [...list];
  for (let index = 0; index < result.length; index++) {
    const value = result[index];
    if (typeof value === 'object' && value !== null) result[index] = copyObject(value, manner, depth);
  }
  return result;
}

function copyAnyShape(source: object, manner: Manner, depth: number): Fields | undefined {
  if (!isPlainObject(source)) return undefined;
  return mapValues(source, (value) =>
    typeof value === 'object' && value !== null ? copyObject(value, manner, depth) : value,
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
