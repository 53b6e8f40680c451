// How much may wait in an outbox. The size of an object cannot be known, so the limit follows what the readers
// have shown that they clear: items pile up only before a reader that takes them fast.

/** What a number or a short string weighs. Strings and bytes weigh their length, if that is more. */
export const LIGHT = 400;
/** What any other item weighs. */
export const HEAVY = 2048;
/** The limits of a pace. */
export const LEAST_WEIGHT = 4 * HEAVY;
export const MOST_WEIGHT = 512 * HEAVY;
/** The most items that wait in an outbox, unless one call sends more. */
export const MOST_ITEMS = 512;
/** An outbox holds what flows in this many milliseconds. */
export const SPAN = 2;
/** A limit grows by this part of each batch, so a reader must clear sixteen times as much as may wait for it. */
const GROWTH = 1 / 16;

/** The weight of one item. */
export function weightOf(item: unknown): number {
  if (typeof item === 'string') return item.length > LIGHT ? item.length : LIGHT;
  if (typeof item !== 'object' && typeof item !== 'function') return LIGHT;
  return ArrayBuffer.isView(item) && item.byteLength > HEAVY ? item.byteLength : HEAVY;
}

/** The next limit, when a batch of this weight leaves so many milliseconds after the last. */
export function nextPace(pace: number, weight: number, milliseconds: number): number {
  const flow = milliseconds > SPAN ? (weight * SPAN) / milliseconds : Infinity;
  return Math.max(LEAST_WEIGHT, Math.min(MOST_WEIGHT, pace + weight * GROWTH, flow)) | 0;
}
