/** What the first bytes of an input tell. */
export interface Sign {
  bytes: readonly number[];
  /** The encoding that it selects. */
  name?: string;
  /** Or why the input cannot be read, and what to do. */
  refusal?: string;
}

/** Stands for any byte but zero. */
const SOME = -1;
const UTF_32 = 'the input is UTF-32, which cannot be read. Save it as UTF-8.';

/** The byte-order marks, longest first. */
export const MARKS: readonly Sign[] = [
  { bytes: [0xff, 0xfe, 0, 0], refusal: UTF_32 },
  { bytes: [0, 0, 0xfe, 0xff], refusal: UTF_32 },
  { bytes: [0xef, 0xbb, 0xbf], name: 'utf-8' },
  { bytes: [0xff, 0xfe], name: 'utf-16le' },
  { bytes: [0xfe, 0xff], name: 'utf-16be' },
];

const PACKED: readonly Sign[] = [
  { bytes: [0x1f, 0x8b, 8], refusal: packed('gzip', 'zlib.createGunzip()') },
  { bytes: [0x28, 0xb5, 0x2f, 0xfd], refusal: packed('zstd', 'zlib.createZstdDecompress()') },
];

/** The signs that count when an encoding was given. In UTF-16, those of compressed data are letters. */
export function signsBeside(encoding: string): readonly Sign[] {
  return encoding.startsWith('utf-16') ? MARKS : [...MARKS, ...PACKED];
}

/** The marks, and the signs that count when no encoding was given. */
export const SIGNS: readonly Sign[] = [
  ...MARKS,
  { bytes: [SOME, 0, SOME, 0], name: 'utf-16le' },
  { bytes: [0, SOME, 0, SOME], name: 'utf-16be' },
  { bytes: [SOME, 0, 0, 0, SOME, 0, 0, 0], refusal: UTF_32 },
  { bytes: [0, 0, 0, SOME, 0, 0, 0, SOME], refusal: UTF_32 },
  ...PACKED,
  // With the mark of the first block, since the rest is three letters.
  { bytes: [0x42, 0x5a, 0x68, SOME, 0x31, 0x41, 0x59, 0x26, 0x53, 0x59], refusal: foreign('bzip2') },
  { bytes: [0xfd, 0x37, 0x7a, 0x58, 0x5a, 0], refusal: foreign('xz') },
  {
    bytes: [0x50, 0x4b, 3, 4],
    refusal:
      'the input is a zip archive, such as an .xlsx or .ods file, not text. Unpack it, or save it as CSV.',
  },
];

function packed(format: string, stream: string): string {
  const other = `or read it as bytes and unpack it: ${stream}, then $split() for lines`;
  return `the input is ${format} data, not text. Add the hint 'decompress' to the read, ${other}.`;
}

function foreign(program: string): string {
  return `the input is ${program} data, not text. Unpack it first, with ${program} -dc.`;
}

/** The first sign that the input starts with, or 'wait' if the bytes to come may yet make one. */
export function findSign(
  signs: readonly Sign[],
  head: Uint8Array,
  isAll: boolean,
): Sign | 'wait' | undefined {
  for (const sign of signs) {
    const fits = sign.bytes.every(
      (byte, index) => index >= head.length || (byte === SOME ? head[index] !== 0 : head[index] === byte),
    );
    if (fits && head.length >= sign.bytes.length) return sign;
    if (fits && !isAll) return 'wait';
  }
  return undefined;
}

const WATCHED_BYTES = 1024;
const LINE_ENDS = [0x0a, 0x0d];
const SEPARATORS = [...LINE_ENDS, 0x09, 0x20, 0x2c, 0x3b];

/**
 * UTF-16 in a script other than Latin can pass for UTF-8, until a blank, delimiter or line end shows its zero byte.
 * Its first line ends in such a pair. Below the first line, it takes two to tell it from a stray zero byte.
 */
export class Utf16Watch {
  /** The encoding that the input seems to have, once it has shown. */
  name: string | undefined;
  private offset = 0;
  private first = 0;
  private isFirstLine = true;
  private lastSign: string | undefined;

  get isOver(): boolean {
    return this.offset >= WATCHED_BYTES;
  }

  /** The bytes before the one that gives UTF-16 away, if there is one. */
  screen(bytes: Uint8Array): Uint8Array {
    for (let index = 0; index < bytes.length && this.offset < WATCHED_BYTES; index++) {
      if (this.offset++ % 2 === 0) this.first = bytes[index];
      else this.judge(this.first, bytes[index]);
      if (this.name) return bytes.subarray(0, index);
    }
    return bytes;
  }

  private judge(first: number, second: number): void {
    if ((first === 0 || second === 0) && SEPARATORS.includes(first + second)) {
      const sign = second === 0 ? 'utf-16le' : 'utf-16be';
      if (this.isFirstLine || sign === this.lastSign) this.name = sign;
      this.lastSign = sign;
    }
    if (LINE_ENDS.includes(first) || LINE_ENDS.includes(second)) this.isFirstLine = false;
  }
}
