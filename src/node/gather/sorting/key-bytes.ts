// A key is written as bytes that are in the order of the keys, so that sorting and merging never decode one.
import { codeAt } from '../../../core/code-at';
import { kindOf, type Kind } from '../../../transforms/gather/sorting/compare';
import { digitOf } from '../../../transforms/gather/sorting/digits';
import type { Block } from './block';

/** The kinds of the elements at each place of the lists seen so far. */
type Shape = { kind: Kind | undefined; inner: Shape }[];

/** What bytes of text can be decoded as. 'units' has surrogates, each written as if it were a character. */
export type Spelling = 'latin1' | 'utf8' | 'units';

/** From this length on, a call into Node is faster than a loop. */
const LONG = 40;
const SURROGATE = /[\ud800-\udfff]/;

/** Writes the keys of one sort that are not texts. */
export class KeyWriter {
  /** Some lists hold what has no order, or differ in the kind of an element. Their bytes do not show that. */
  isDoubtful = false;
  private readonly shape: Shape = [];

  constructor(private readonly block: Block) {}

  write(key: unknown, shape = this.shape): void {
    if (typeof key === 'string') {
      // Zero ends the text, so zero and one are escaped.
      // eslint-disable-next-line no-control-regex
      writeText(this.block, key.replace(/[\0\x01]/g, escaped));
      this.block.addByte(0);
    } else if (Array.isArray(key)) this.writeList(key, shape);
    else if (typeof key === 'bigint') this.writeBigint(key);
    else this.writeNumber(Number(key), 1);
  }

  private writeList(list: unknown[], shape: Shape): void {
    for (let index = 0; index < list.length; index++) {
      const kind = kindOf(list[index]);
      const place = (shape[index] ??= { kind, inner: [] });
      if (kind === undefined || kind !== place.kind) this.isDoubtful = true;
      this.block.addByte(TAGS[kind ?? 'none']);
      if (kind) this.write(list[index], place.inner);
    }
    this.block.addByte(0);
  }

  /** As the nearest number, and what it lies below or above that. */
  private writeBigint(key: bigint): void {
    const near = Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, Number(key)));
    const rest = key - BigInt(near);
    this.writeNumber(near, rest < 0 ? 0 : rest > 0 ? 2 : 1);
    if (rest === 0n) return;
    const digits = (rest < 0 ? -rest : rest).toString(16);
    for (const digit of digits.length.toString(16).padStart(8, '0') + digits) {
      this.block.addByte(rest < 0 ? 255 - codeAt(digit, 0) : codeAt(digit, 0));
    }
  }

  private writeNumber(number: number, side: number): void {
    const { block } = this;
    block.reserve(9);
    block.view.setInt32(block.used, digitOf(number, 0));
    block.view.setInt32(block.used + 4, digitOf(number, 1));
    block.bytes[block.used + 8] = side;
    block.used += 9;
  }
}

const TAGS = { none: 1, number: 2, text: 3, boolean: 4, date: 5, list: 6 };
const escaped = (character: string) => (character === '\0' ? '\x01\x01' : '\x01\x02');

/** Writes UTF-8, but each surrogate by itself, which keeps the order of code units and loses no lone one. */
export function writeText(block: Block, text: string): Spelling {
  block.reserve(3 * text.length);
  const { bytes, used } = block;
  if (text.length >= LONG) {
    const length = bytes.write(text, used, 3 * text.length);
    if (length === text.length || !SURROGATE.test(text)) {
      block.used += length;
      return length === text.length ? 'latin1' : 'utf8';
    }
  }
  let at = used;
  let hasSurrogate = false;
  for (let index = 0; index < text.length; index++) {
    const code = codeAt(text, index);
    if (code < 0x80) {
      bytes[at++] = code;
      continue;
    }
    if (code < 0x800) bytes[at++] = 0xc0 | (code >> 6);
    else {
      hasSurrogate ||= code >= 0xd800 && code < 0xe000;
      bytes[at++] = 0xe0 | (code >> 12);
      bytes[at++] = 0x80 | ((code >> 6) & 63);
    }
    bytes[at++] = 0x80 | (code & 63);
  }
  block.used = at;
  return hasSurrogate ? 'units' : at - used === text.length ? 'latin1' : 'utf8';
}
