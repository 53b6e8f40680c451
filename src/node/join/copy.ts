import { copyOfBytes, isBytes } from '../../core/shapes';

/** A deep copy that keeps what `structuredClone` would lose or refuse: Buffers, classes, symbols, functions. */
export function deepCopy(value: unknown, copies = new Map<object, unknown>()): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (copies.has(value)) return copies.get(value);
  if (isBytes(value)) return copyOfBytes(value);
  const kind = Object.prototype.toString.call(value).slice(8, -1);
  if (kind === 'Date') return new Date(value as Date);
  if (kind === 'RegExp') return new RegExp(value as RegExp);
  if (ArrayBuffer.isView(value) || kind === 'ArrayBuffer') return structuredClone(value);
  const keep = <T>(copy: T): T => (copies.set(value, copy), copy);
  if (kind === 'Map') {
    const map = keep(new Map());
    for (const [key, inner] of value as Map<unknown, unknown>) map.set(key, deepCopy(inner, copies));
    return map;
  }
  if (kind === 'Set') {
    const set = keep(new Set());
    for (const inner of value as Set<unknown>) set.add(deepCopy(inner, copies));
    return set;
  }
  // Promises, URLs and the like have insides that cannot be copied.
  if (kind !== 'Object' && kind !== 'Array') return value;
  const copy: object = keep(
    kind === 'Array' ? new Array((value as unknown[]).length) : Object.create(Object.getPrototypeOf(value)),
  );
  for (const [key, inner] of Object.entries(value)) {
    Object.defineProperty(copy, key, {
      value: deepCopy(inner, copies),
      enumerable: true,
      writable: true,
      configurable: true,
    });
  }
  return copy;
}
