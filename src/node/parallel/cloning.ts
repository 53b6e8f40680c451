// Items travel as the bytes of a structured clone. Unlike postMessage, that tells their size, keeps a Buffer a Buffer,
// and does not copy all the memory that a Buffer is a view of.
import { platform } from '#platform';
import { fault } from '../../core/errors';
import { show } from '../../core/show';
import { NAME } from './messages';

/** Items, and the keys of the registered symbols among them, such as `NULL`, by their index. */
type Parcel = [items: unknown[], symbols: [index: number, key: string][]];

/** The items up to the first that cannot be cloned, and the error for that one. */
export function packItems(items: readonly unknown[]): { bytes: Uint8Array; error?: Error } {
  try {
    return { bytes: serialize(items) };
  } catch (cause) {
    const at = Math.max(0, items.findIndex(isUncloneable));
    const problem = `${show(items[at])} cannot pass between threads (${(cause as Error)?.message})`;
    const fix = 'Items must be plain data, without functions or symbols within them.';
    const error = fault('ERR_BAD_ITEM', NAME, `${problem}. ${fix}`, { cause });
    return { bytes: serialize(items.slice(0, at)), error };
  }
}

/** Copies of the items that were packed. */
export function unpackItems(bytes: Uint8Array): unknown[] {
  const [items, symbols] = platform.load(NAME, 'v8').deserialize(bytes) as Parcel;
  for (const [index, key] of symbols) items[index] = Symbol.for(key);
  return items;
}

function serialize(items: readonly unknown[]): Uint8Array {
  const parcel: Parcel = [items.slice(), []];
  for (let index = 0; index < items.length; index++) {
    const item = items[index];
    const key = typeof item === 'symbol' ? Symbol.keyFor(item) : undefined;
    if (key === undefined) continue;
    parcel[0][index] = undefined;
    parcel[1].push([index, key]);
  }
  return platform.load(NAME, 'v8').serialize(parcel);
}

function isUncloneable(item: unknown): boolean {
  try {
    serialize([item]);
    return false;
  } catch {
    return true;
  }
}
