/** What an item weighs at the least. Weights are roughly bytes, so one limit bounds both count and size. */
export const ITEM_WEIGHT = 2048;

/** The weight at which a stream's output is full: 512 small items, or a mebibyte. */
export const BATCH_WEIGHT = 512 * ITEM_WEIGHT;

const MOST_FIELDS = 32;

/** A cheap guess at the bytes that a value holds. It runs no getter of a field. */
export function estimate(value: unknown, depth = 3): number {
  if (typeof value === 'string') return value.length;
  if (typeof value !== 'object' || value === null) return 8;
  if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) return value.byteLength;
  if (depth === 0) return 64;
  const isList = Array.isArray(value);
  const keys = isList ? undefined : Object.keys(value);
  const count = keys ? keys.length : (value as unknown[]).length;
  // Deeper down fewer fields are looked at, and they stand for the rest.
  const seen = Math.min(count, depth === 3 ? MOST_FIELDS : 4);
  let sum = 0;
  for (let index = 0; index < seen; index++) {
    sum += 8 + estimate(Object.getOwnPropertyDescriptor(value, keys ? keys[index] : index)?.value, depth - 1);
  }
  return seen === 0 ? 8 : Math.round((sum * count) / seen);
}
