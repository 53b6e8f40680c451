// Most text is ASCII with a few other lines in between. Decoded in one piece, it goes the slow way and makes a
// string of two bytes a character, which slows all that is done with it. So those lines are decoded apart.

/** Bytes in two parts. They are valid until the next call of `sift`. */
export interface Sifted {
  /** All the bytes, with those beyond ASCII blanked. */
  narrow: Uint8Array;
  /** The lines that have bytes beyond ASCII, each with its LF. */
  wide: Uint8Array;
  /** Where in `narrow` each of those lines starts and ends. */
  bounds: number[];
}

const LF = 0x0a;
const HIGH_BITS = 0x80808080 | 0;
/** Sifting is given up when more than a third of the bytes so far are of wide lines, and more than this. */
const GRACE = 1024;

let spare = new Uint8Array(0);

/** The index of the first byte beyond ASCII, or else the length. */
export function findWide(bytes: Uint8Array): number {
  return nextWide(new DataView(bytes.buffer, bytes.byteOffset, bytes.length), 0, bytes.length);
}

/** Parts the bytes, unless too many lines are wide. `first` is what `findWide` gave. */
export function sift(bytes: Uint8Array, first: number): Sifted | undefined {
  const { length } = bytes;
  if (spare.length < 2 * length) spare = new Uint8Array(2 * length);
  const both = spare;
  const view = new DataView(both.buffer);
  const bounds: number[] = [];
  let filled = length;
  both.set(bytes);
  for (let at = first; at < length; at = nextWide(view, at, length)) {
    const most = length + GRACE + ((at / 3) | 0);
    while (at >= 4 && !hasLf(view.getInt32(at - 4, true))) at -= 4;
    while (at > 0 && both[at - 1] !== LF) at--;
    bounds.push(at);
    for (; at + 4 <= length && filled <= most; at += 4, filled += 4) {
      const four = view.getInt32(at, true);
      if (hasLf(four)) break;
      view.setInt32(filled, four, true);
      view.setInt32(at, four & ~HIGH_BITS, true);
    }
    for (let byte = 0; byte !== LF && at < length; at++) {
      if (filled > most) return undefined;
      both[filled++] = byte = both[at];
      both[at] = byte & 0x7f;
    }
    bounds.push(at);
  }
  return { narrow: both.subarray(0, length), wide: both.subarray(length, filled), bounds };
}

function nextWide(view: DataView, from: number, length: number): number {
  let at = from;
  for (; at + 16 <= length; at += 16) {
    const low = view.getInt32(at, true) | view.getInt32(at + 4, true);
    if ((low | view.getInt32(at + 8, true) | view.getInt32(at + 12, true)) & HIGH_BITS) break;
  }
  while (at < length && view.getUint8(at) < 0x80) at++;
  return at;
}

/** Whether any of four bytes is LF: only a byte that has become zero borrows when one is taken from each. */
function hasLf(four: number): boolean {
  const rest = four ^ 0x0a0a0a0a;
  return ((rest - 0x01010101) & ~rest & HIGH_BITS) !== 0;
}
