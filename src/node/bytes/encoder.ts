import { platform } from '#platform';
import { badArgument } from '../../core/check';
import { fault } from '../../core/errors';
import { isBytes } from '../../core/shapes';
import { listed, show } from '../../core/show';
import { lineOf } from '../../transforms/text/as-line';
import { areStrings } from './are-strings';
import { Blocks } from './blocks';
import { ByteQueue } from './byte-queue';

/** The encodings that Node can write. */
export const ENCODINGS = [
  'utf8',
  'utf-8',
  'utf16le',
  'utf-16le',
  'ucs2',
  'ucs-2',
  'latin1',
  'binary',
  'ascii',
  'hex',
  'base64',
  'base64url',
];

/** What an encoding cannot hold. Node would write something else in its place, without a word. */
const UNWRITABLE: Record<string, RegExp> = {
  ascii: /[^\0-\x7f]/u,
  latin1: /[^\0-\xff]/u,
  binary: /[^\0-\xff]/u,
  hex: /[^\da-f]/iu,
  base64: /[^\w+/=\s-]/u,
  base64url: /[^\w+/=\s-]/u,
};

/** Turns strings and bytes, or any items as lines, into few large Buffers. */
export class Encoder {
  private queue: ByteQueue | Blocks = new ByteQueue();
  /** The start of a character, or of a group of digits, whose rest is in the next item. */
  private rest = '';
  private readonly encoding: BufferEncoding;
  private readonly isUnicode: boolean;
  private readonly isUtf8: boolean;

  /** `fix` tells what to do about an item that is neither text nor bytes. Without it, items become lines. */
  constructor(
    private readonly where: string,
    encoding: unknown,
    private readonly fix: string | undefined,
  ) {
    this.encoding = String(encoding).toLowerCase() as BufferEncoding;
    this.isUnicode = !(this.encoding in UNWRITABLE);
    this.isUtf8 = /^utf-?8$/.test(this.encoding);
    if (!ENCODINGS.includes(this.encoding))
      throw badArgument(where, 'the encoding', `one of ${listed(ENCODINGS)}`, encoding);
  }

  /** The bytes that wait to be taken. */
  get size(): number {
    return this.queue.size;
  }

  /** Adds the items up to the first that cannot be written, and tells how many that was, and why. */
  add(items: readonly unknown[]): { count: number; error?: unknown } {
    const unwritable = UNWRITABLE[this.encoding];
    if (!unwritable && items.length > 0 && areStrings(items)) {
      this.addText(items.join(this.fix ? '' : '\n'));
      // Added to the joined text, it would cause a copy of all of it.
      if (!this.fix) this.addText('\n');
      return { count: items.length };
    }
    let text = '';
    let count = 0;
    try {
      for (; count < items.length; count++) {
        const piece = this.fix ? items[count] : lineOf(items[count]);
        if (typeof piece === 'string') text += this.checked(piece, unwritable);
        else if (!isBytes(piece))
          throw this.badItem(`${show(piece)} is neither a string nor bytes. ${this.fix}`);
        else {
          this.addText(text);
          this.end();
          this.queue.addBytes(piece);
          text = '';
        }
      }
      return { count };
    } catch (error) {
      return { count, error };
    } finally {
      this.addText(text);
    }
  }

  /** Whether the UTF-8 of whole strings is what it would make of them. */
  get takesUtf8(): boolean {
    return this.fix !== undefined && this.rest === '' && this.isUtf8;
  }

  /** Adds bytes that the caller will change. */
  addCopy(bytes: Uint8Array): void {
    this.queue.addCopy(bytes);
  }

  /** Keeps no memory between two takes from now on, but shares `spares` with others. */
  economize(spares: Buffer[]): void {
    if (this.size === 0) this.queue = new Blocks(spares);
  }

  /** The bytes that end a line. Nothing if items are not lines, or the encoding is one of digits. */
  get lineEnd(): Uint8Array | undefined {
    const bytes = this.fix ? undefined : platform.Buffer.from('\n', this.encoding);
    return bytes?.length ? bytes : undefined;
  }

  /** No more text follows. */
  end(): void {
    if (this.rest === '') return;
    if (this.encoding === 'hex')
      throw this.badItem("'hex' text ends with half a byte. Give an even number of digits.");
    this.queue.addText(this.rest, this.encoding);
    this.rest = '';
  }

  /** Takes the bytes that wait. With `isLent`, they are good only until the next call. */
  take(isLent = false): Uint8Array[] {
    return this.queue.take(isLent);
  }

  private addText(next: string): void {
    if (next === '') return;
    const { encoding } = this;
    if (this.isUnicode && this.rest === '' && !endsMidCharacter(next))
      return this.queue.addText(next, encoding);
    const isBase64 = encoding.startsWith('base64');
    const whole = isBase64 ? (this.rest + next).replace(/\s/g, '') : this.rest + next;
    // Node stops decoding at the first padding, so each padded piece is decoded by itself.
    const pieces = isBase64 ? whole.split(/(?<==)(?!=)/) : [whole];
    const last = pieces.pop() as string;
    const isHalfCharacter = endsMidCharacter(last);
    const kept = isBase64 ? last.length % 4 : encoding === 'hex' ? last.length % 2 : Number(isHalfCharacter);
    this.rest = last.slice(last.length - kept);
    for (const piece of [...pieces, kept ? last.slice(0, -kept) : last]) this.queue.addText(piece, encoding);
  }

  private checked(text: string, unwritable: RegExp | undefined): string {
    const found = unwritable?.exec(text);
    if (found)
      throw this.badItem(
        `'${this.encoding}' cannot hold the ${show(found[0])} in ${show(text)}. Use 'utf-8'.`,
      );
    return text;
  }

  private badItem(message: string): Error {
    return fault('ERR_BAD_ITEM', this.where, message);
  }
}

function endsMidCharacter(text: string): boolean {
  return (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800;
}
