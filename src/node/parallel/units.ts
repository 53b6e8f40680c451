// How characters look among the bytes of an encoding, so that the main thread can find them without decoding.
import { platform } from '#platform';

const SINGLE_BYTE =
  /^(ascii|binary|latin1|ibm866|iso-8859-.+|koi8-.|macintosh|x-mac-.+|windows-(874|125\d))$/;
const DOUBLE_BYTE = /^(big5|euc-jp|euc-kr|gb18030|gbk|shift_jis)$/;
/** In those, no later byte of a character is one of these. */
const NEVER_TRAILING = /^[\0-/:-?]*$/;
const ASCII = /^[\0-\x7f]*$/;

/** The code units of an encoding. */
export interface Units {
  /** Bytes per unit. */
  width: 1 | 2;
  /** The bytes of a text, if wherever they stand they are that text. */
  bytesOf(text: string): Buffer | undefined;
}

/** The units of an encoding, as the decoder names it. With `replaces`, bad bytes do not end the run. */
export function unitsOf(encoding = 'utf-8', replaces = false): Units {
  const { Buffer } = platform;
  if (encoding === 'utf-8') return { width: 1, bytesOf: (text) => Buffer.from(text) };
  if (encoding === 'utf-16le') return { width: 2, bytesOf: (text) => Buffer.from(text, 'utf16le') };
  if (encoding === 'utf-16be') return { width: 2, bytesOf: (text) => Buffer.from(text, 'utf16le').swap16() };
  // A bad first byte may take the next one with it.
  const safe = SINGLE_BYTE.test(encoding) ? ASCII : DOUBLE_BYTE.test(encoding) && !replaces && NEVER_TRAILING;
  return { width: 1, bytesOf: (text) => (safe && safe.test(text) ? Buffer.from(text) : undefined) };
}

/** Where the last of these marks ends, in whichever encoding, or else 0. The bytes start at `offset` in the input. */
export function likelyEnd(bytes: Buffer, offset: number, marks: readonly string[]): number {
  const encodings = bytes.includes(0) ? ['utf-8', 'utf-16le', 'utf-16be'] : ['utf-8'];
  let end = 0;
  for (const { width, bytesOf } of encodings.map((encoding) => unitsOf(encoding))) {
    for (const mark of marks.map(bytesOf) as Buffer[]) {
      const at = bytes.lastIndexOf(mark);
      if (at >= 0 && (offset + at) % width === 0) end = Math.max(end, at + mark.length);
    }
  }
  return end;
}
