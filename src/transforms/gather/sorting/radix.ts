/** Numbered keys, each seen as a row of 32-bit digits. A depth is a place in those rows. */
export interface Digits {
  /**
   * For each index from `from` to `to`, sets `digits[index]` to the digit at `depth` of the key `order[index]`.
   * Gives the depth of the next digit, or -1 if keys that agree in this one are equal.
   */
  read(order: Uint32Array, digits: Uint32Array, from: number, to: number, depth: number): number;
  /** Compares two keys that agree before `depth`. */
  compare(a: number, b: number, depth: number): number;
}

/** So few keys are compared as they are. */
const FEW_KEYS = 6;
/** So few digits are sorted by insertion. */
const FEW_DIGITS = 48;

/**
 * Sorts the numbers of keys in place and stably, in descending order if `sign` is -1.
 * A key is looked at once per digit that it needs, where comparisons would fetch it some twenty times.
 */
export function radixSort(order: Uint32Array, keys: Digits, sign: number): void {
  if (isSorted(order, keys, sign)) return;
  const rows = new Rows(order);
  const { digits } = rows;
  const due = [0, order.length, 0];
  while (due.length > 0) {
    const depth = due.pop() as number;
    const to = due.pop() as number;
    const from = due.pop() as number;
    const next = keys.read(order, digits, from, to, depth);
    if (sign < 0) for (let index = from; index < to; index++) digits[index] = ~digits[index];
    rows.sort(from, to);
    for (let start = from, end = from; next >= 0 && start < to; start = end) {
      while (end < to && digits[end] === digits[start]) end++;
      if (end - start > FEW_KEYS) due.push(start, end, next);
      else if (end - start > 1) insertKeys(order, keys, sign, start, end, next);
    }
  }
}

function isSorted(order: Uint32Array, keys: Digits, sign: number): boolean {
  for (let index = 1; index < order.length; index++) {
    if (sign * keys.compare(order[index - 1], order[index], 0) > 0) return false;
  }
  return true;
}

function insertKeys(order: Uint32Array, keys: Digits, sign: number, from: number, to: number, depth: number) {
  for (let index = from + 1; index < to; index++) {
    const key = order[index];
    let at = index;
    for (; at > from && sign * keys.compare(order[at - 1], key, depth) > 0; at--) order[at] = order[at - 1];
    order[at] = key;
  }
}

/** The numbers of the keys, each beside one of its digits. */
class Rows {
  readonly digits: Uint32Array;
  private readonly spareOrder: Uint32Array;
  private readonly spareDigits: Uint32Array;
  private readonly places = new Uint32Array(256);

  constructor(private readonly order: Uint32Array) {
    this.digits = new Uint32Array(order.length);
    this.spareOrder = new Uint32Array(order.length);
    this.spareDigits = new Uint32Array(order.length);
  }

  /** Sorts a stretch by its digits. */
  sort(from: number, to: number): void {
    const { digits } = this;
    if (to - from <= FEW_DIGITS) return this.insert(from, to);
    let varying = 0;
    for (let index = from + 1; index < to; index++) varying |= digits[index] ^ digits[from];
    for (let shift = 0; shift < 32; shift += 8) if ((varying >>> shift) & 255) this.deal(from, to, shift);
  }

  private insert(from: number, to: number): void {
    const { order, digits } = this;
    for (let index = from + 1; index < to; index++) {
      const key = order[index];
      const digit = digits[index];
      let at = index;
      for (; at > from && digits[at - 1] > digit; at--) {
        order[at] = order[at - 1];
        digits[at] = digits[at - 1];
      }
      order[at] = key;
      digits[at] = digit;
    }
  }

  /** Sorts a stretch by one byte of its digits. */
  private deal(from: number, to: number, shift: number): void {
    const { order, digits, spareOrder, spareDigits, places } = this;
    places.fill(0);
    for (let index = from; index < to; index++) places[(digits[index] >>> shift) & 255]++;
    for (let byte = 0, place = from; byte < 256; byte++) {
      const count = places[byte];
      places[byte] = place;
      place += count;
    }
    for (let index = from; index < to; index++) {
      const place = places[(digits[index] >>> shift) & 255]++;
      spareOrder[place] = order[index];
      spareDigits[place] = digits[index];
    }
    for (let index = from; index < to; index++) {
      order[index] = spareOrder[index];
      digits[index] = spareDigits[index];
    }
  }
}
