// An item is stored as a record: its whole size, the size of its key, its form, the key, and the item.
import type { Digits } from '../../../transforms/gather/sorting/radix';
import type { Block } from './block';
import { writeText, type KeyWriter } from './key-bytes';
import { isJson, pack, unpack } from './packing';

/** The bytes before the key. */
export const HEAD = 9;

/** In the first two forms the item is a text that is its own key, and is stored once. */
const [ASCII_KEY, UTF8_KEY, JSON_ITEM, PACKED_ITEM] = [0, 1, 2, 3];

/** Adds a record. Without `keys` it has no key. */
export function addRecord(block: Block, item: unknown, key: unknown, keys: KeyWriter | undefined): void {
  const start = block.used;
  let form: number | undefined;
  block.reserve(HEAD);
  block.used += HEAD;
  if (keys && typeof key === 'string') {
    const spelling = writeText(block, key);
    if (spelling !== 'units' && key === item) form = spelling === 'latin1' ? ASCII_KEY : UTF8_KEY;
  } else keys?.write(key);
  const keySize = block.used - start - HEAD;
  if (form === undefined) {
    form = isJson(item) ? JSON_ITEM : PACKED_ITEM;
    const text = JSON.stringify(form === JSON_ITEM ? item : pack(item));
    block.reserve(3 * text.length);
    block.used += block.bytes.write(text, block.used, 3 * text.length);
  }
  block.view.setUint32(start, block.used - start, true);
  block.view.setUint32(start + 4, keySize, true);
  block.bytes[start + 8] = form;
}

/** The size of the record at `start`. */
export function sizeAt({ view }: Block, start: number): number {
  return view.getUint32(start, true);
}

/** The item of the record at `start`. */
export function itemAt(block: Block, start: number): unknown {
  const { bytes, view } = block;
  const form = bytes[start + 8];
  const end = start + sizeAt(block, start);
  if (form <= UTF8_KEY) return bytes.toString(form === ASCII_KEY ? 'latin1' : undefined, start + HEAD, end);
  const data = JSON.parse(bytes.toString(undefined, start + HEAD + keySizeAt(view, start), end));
  return form === JSON_ITEM ? data : unpack(data);
}

/** Compares the keys of two records, which agree in their first `depth` bytes. */
export function compareKeys(one: DataView, a: number, other: DataView, b: number, depth: number): number {
  const size = keySizeAt(one, a);
  const otherSize = keySizeAt(other, b);
  const end = HEAD + Math.min(size, otherSize);
  let at = HEAD + depth;
  while (at + 4 <= end && one.getInt32(a + at, true) === other.getInt32(b + at, true)) at += 4;
  for (; at < end; at++) {
    const order = one.getUint8(a + at) - other.getUint8(b + at);
    if (order !== 0) return order;
  }
  return size - otherSize;
}

/** The keys of a block's records as digits. A key's number is where its record starts. */
export class RecordDigits implements Digits {
  constructor(private readonly view: DataView) {}

  read(order: Uint32Array, digits: Uint32Array, from: number, to: number, depth: number): number {
    const { view } = this;
    let isOver = true;
    for (let index = from; index < to; index++) {
      const at = order[index] + HEAD + depth;
      const left = keySizeAt(view, order[index]) - depth;
      let digit = 0;
      if (left >= 4) digit = view.getInt32(at);
      else for (let byte = 0; byte < left; byte++) digit |= view.getUint8(at + byte) << (24 - 8 * byte);
      digits[index] = digit;
      if (left > 0) isOver = false;
    }
    if (!isOver) return depth + 4;
    // All have ended, and can differ only in how many zeros they end with.
    for (let index = from; index < to; index++) digits[index] = keySizeAt(view, order[index]);
    return -1;
  }

  compare(a: number, b: number, depth: number): number {
    return compareKeys(this.view, a, this.view, b, depth);
  }
}

function keySizeAt(view: DataView, start: number): number {
  return view.getUint32(start + 4, true);
}
