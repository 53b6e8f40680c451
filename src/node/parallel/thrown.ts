// A structured clone of an error drops its code and all its other fields.
import { show } from '../../core/show';
import type { Thrown } from './messages';

const KINDS: Record<string, ErrorConstructor> = {
  EvalError,
  RangeError,
  ReferenceError,
  SyntaxError,
  TypeError,
  URIError,
};

/** A chain of causes may be a ring. */
const DEEPEST = 8;

/** A thrown value in a form that can be cloned. A field that cannot becomes its description. */
export function packThrown(value: unknown, depth = 0): Thrown {
  if (typeof value === 'string' || typeof value === 'number') return { value };
  if (depth === DEEPEST) return { value: show(value) };
  if (Array.isArray(value) && value.some(isError))
    return { list: value.map((one) => packThrown(one, depth + 1)) };
  if (!isError(value)) return { value: cloneOrShow(value) };
  // A DOMException has its code from its class.
  const keys = new Set([...Object.getOwnPropertyNames(value), ...('code' in value ? ['code'] : [])]);
  for (const key of ['name', 'message', 'stack']) keys.delete(key);
  return {
    kind: Object.keys(KINDS).find((kind) => value instanceof KINDS[kind]) ?? 'Error',
    name: String(value.name),
    message: String(value.message),
    stack: value.stack,
    fields: Array.from(keys, (key) => [
      key,
      packThrown(value[key as keyof Error], depth + 1),
      Object.prototype.propertyIsEnumerable.call(value, key),
    ]),
  };
}

/** The value again. An error is of the built-in class that its own class extends. */
export function unpackThrown(thrown: Thrown): unknown {
  if ('value' in thrown) return thrown.value;
  if ('list' in thrown) return thrown.list.map(unpackThrown);
  const error = new (KINDS[thrown.kind] ?? Error)(thrown.message);
  if (error.name !== thrown.name) error.name = thrown.name;
  error.stack = thrown.stack;
  for (const [key, field, enumerable] of thrown.fields) {
    const value = unpackThrown(field);
    Object.defineProperty(error, key, { value, enumerable, writable: true, configurable: true });
  }
  return error;
}

function isError(value: unknown): value is Error {
  return value instanceof Error || Object.prototype.toString.call(value) === '[object Error]';
}

function cloneOrShow(value: unknown): unknown {
  try {
    return structuredClone(value);
  } catch {
    return show(value);
  }
}
