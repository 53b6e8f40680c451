// Searches bytes four at a time. The main thread looks at every byte of the input, and must leave the cores to others.

/** The first word from this one on that holds a byte up to CR, or the byte that `quotes` holds four times. */
export function skipPlain(words: Int32Array, from: number, quotes: number): number {
  let at = from;
  for (const { length } = words; at < length; at++) {
    const word = words[at];
    const other = word ^ quotes;
    // Taking n from each byte sets a top bit anew only if some byte is below n.
    if ((((word - 0x0e0e0e0e) & ~word) | ((other - 0x01010101) & ~other)) & (0x80808080 | 0)) break;
  }
  return at;
}

/** The number of LFs in the first `length` bytes of the memory. */
export function countLineFeeds(memory: ArrayBufferLike, length: number): number {
  const words = new Int32Array(memory, 0, length >> 2);
  let count = 0;
  const whole = words.length & ~1;
  for (let at = 0; at < whole;) {
    // Each of its four bytes counts for one place in the words, up to 127.
    let sums = 0;
    for (const stop = Math.min(whole, at + 126); at < stop; at += 2) {
      sums = (sums + (zeros(words[at] ^ 0x0a0a0a0a) >>> 7) + (zeros(words[at + 1] ^ 0x0a0a0a0a) >>> 7)) | 0;
    }
    count += (sums & 0xff) + ((sums >> 8) & 0xff) + ((sums >> 16) & 0xff) + (sums >> 24);
  }
  for (const byte of new Uint8Array(memory, length & ~7, length & 7)) if (byte === 0x0a) count++;
  return count;
}

/** A word with the top bit set in those bytes that are 0. */
function zeros(word: number): number {
  return ~(((word & 0x7f7f7f7f) + 0x7f7f7f7f) | 0 | word | 0x7f7f7f7f);
}
