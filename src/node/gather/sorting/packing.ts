// JSON is the fastest way to store an item, but it silently changes many. Those are first packed into lists
// that start with a tag. `v8.serialize` is several times as slow, and strips an instance of its class unasked.
import { platform } from '#platform';
import { fault, type SteamductError } from '../../../core/errors';
import { isPlainObject } from '../../../core/shapes';
import { show } from '../../../core/show';
import { isOrderMark } from '../../../transforms/formats/tabular/column-order';

/** A list is a tag and the parts of a value. */
type Packed = string | number | boolean | null | Packed[];

const DEEPEST = 500;
const TYPED_ARRAY = /^(Big)?(Uint|Int|Float)\d+(Clamped)?Array$/;

/** Whether a value comes back from JSON as it was. */
export function isJson(value: unknown, depth = 0): boolean {
  if (typeof value === 'string' || typeof value === 'boolean' || value === null) return true;
  if (typeof value === 'number') return Number.isFinite(value) && !Object.is(value, -0);
  if (typeof value !== 'object' || depth > DEEPEST || !Object.isExtensible(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  const isList = Array.isArray(value);
  if (prototype !== (isList ? Array.prototype : Object.prototype)) return false;
  const parts = Object.values(value);
  if (hasHidden(value, parts.length) || (isList && !isDense(value, parts.length))) return false;
  for (const part of parts) if (!isJson(part, depth + 1)) return false;
  return true;
}

/** Makes JSON data of any item that can be restored, and refuses the others. */
export function pack(value: unknown, depth = 0): Packed {
  if (typeof value === 'bigint') return ['bigint', String(value)];
  if (typeof value === 'number' && !isJson(value)) return ['number', value === 0 ? '-0' : String(value)];
  if (value === undefined) return ['undefined'];
  if (typeof value === 'function') throw unfit(show(value));
  if (typeof value === 'symbol') {
    const name = Symbol.keyFor(value);
    if (name === undefined) throw unfit(show(value));
    return ['symbol', name];
  }
  if (typeof value !== 'object' || value === null) return value as Packed;
  if (depth > DEEPEST) throw unfit(`an item that contains itself, or is more than ${DEEPEST} levels deep`);
  const all = (parts: Iterable<unknown>) => Array.from(parts, (part) => pack(part, depth + 1));
  const packed = packObject(value, all);
  return Object.isFrozen(value) && !ArrayBuffer.isView(value) ? ['frozen', packed] : packed;
}

/** The way back. */
export function unpack(packed: Packed): unknown {
  if (!Array.isArray(packed)) return packed;
  const [tag, ...parts] = packed as [string, ...Packed[]];
  const values = parts.map(unpack);
  if (Object.hasOwn(MAKERS, tag)) return MAKERS[tag](values as never);
  const { buffer } = new Uint8Array(platform.Buffer.from(values[0] as string, 'base64'));
  return new (Reflect.get(globalThis, tag) as Uint8ArrayConstructor)(buffer);
}

function packObject(value: object, all: (parts: Iterable<unknown>) => Packed[]): Packed {
  // By name, so that the values of another realm are known too.
  const name = isPlainObject(value) ? 'Object' : value.constructor?.name;
  if (ArrayBuffer.isView(value) && (name === 'Buffer' || TYPED_ARRAY.test(name))) {
    return [name, platform.Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64')];
  }
  if (Object.prototype.toString.call(value) !== `[object ${name}]`) throw unfit(show(value));
  const entries = Object.entries(value);
  if (name === 'RegExp') return [name, (value as RegExp).source, (value as RegExp).flags];
  if (hasHidden(value, entries.length)) throw unfit(`${show(value)}, which has hidden properties`);
  if (name === 'Object') return [Object.getPrototypeOf(value) ? name : 'bare', ...all(entries.flat())];
  if (Array.isArray(value)) {
    return isDense(value, entries.length)
      ? [name, ...all(value)]
      : ['sparse', value.length, ...all(entries.flat())];
  }
  if (entries.length > 0) throw unfit(`${show(value)}, which has properties of its own`);
  if (name === 'Date') return [name, ...all([(value as Date).getTime()])];
  if (name === 'Map') return [name, ...all([...(value as Map<unknown, unknown>)].flat())];
  if (name === 'Set') return [name, ...all(value as Set<unknown>)];
  if (name === 'URL') return [name, (value as URL).href];
  throw unfit(show(value));
}

const MAKERS: Record<string, (values: never) => unknown> = {
  bigint: ([text]: string[]) => BigInt(text),
  number: ([text]: string[]) => Number(text),
  undefined: () => undefined,
  symbol: ([name]: string[]) => Symbol.for(name),
  frozen: ([value]: unknown[]) => Object.freeze(value),
  Object: objectOf,
  bare: (values: unknown[]) => Object.setPrototypeOf(objectOf(values), null),
  Array: (values: unknown[]) => values,
  sparse: ([length, ...values]: [number, ...unknown[]]) => Object.assign(new Array(length), objectOf(values)),
  Buffer: ([text]: string[]) => platform.Buffer.from(text, 'base64'),
  Date: ([time]: number[]) => new Date(time),
  RegExp: ([source, flags]: string[]) => new RegExp(source, flags),
  Map: (values: unknown[]) => new Map(pairsOf(values)),
  Set: (values: unknown[]) => new Set(values),
  URL: ([href]: string[]) => new URL(href),
};

function objectOf(values: unknown[]): object {
  return Object.fromEntries(pairsOf(values));
}

function pairsOf(values: unknown[]): [unknown, unknown][] {
  const pairs: [unknown, unknown][] = [];
  for (let at = 0; at < values.length; at += 2) pairs.push([values[at], values[at + 1]]);
  return pairs;
}

/** Whether it has properties besides the `count` that are listed: symbols, or ones that are not enumerable. */
function hasHidden(value: object, count: number): boolean {
  if (!Object.getOwnPropertySymbols(value).every(isOrderMark)) return true;
  return !Array.isArray(value) && Object.getOwnPropertyNames(value).length !== count;
}

/** Whether a list with `count` properties has no holes, and nothing but elements. */
function isDense(list: unknown[], count: number): boolean {
  if (count !== list.length) return false;
  for (let index = 0; index < count; index++) if (!(index in list)) return false;
  return true;
}

function unfit(what: string): SteamductError {
  const fix = "Make plain data of it first, with $map, or leave out 'memory'.";
  return fault(
    'ERR_BAD_ITEM',
    '$sort',
    `with 'memory' items are stored, and it cannot store ${what}. ${fix}`,
  );
}
