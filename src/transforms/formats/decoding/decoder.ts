import type { Host } from '../../../core/step/protocol';
import { joinBytes, NO_BYTES } from './bytes';
import type { BadBytes, Codec } from './codec';
import { isLiteral, openCodec, type Decoding } from './encodings';
import { findSign, SIGNS, signsBeside, Utf16Watch } from './signs';

/** The one way from chunks to text: finds the encoding, removes the mark, and stops at bad bytes. */
export class Decoder {
  /** Set when the input cannot be read on: words the cause and the fix. The text before it has been given. */
  problem: ((line: number) => string) | undefined;
  /** The encoding in use. */
  name: string;
  /** The place in the input of the next byte to be decoded. */
  offset = 0;
  private codec: Codec | undefined;
  private watch: Utf16Watch | undefined;
  private head = NO_BYTES;
  private isAtStart = true;
  private isInBytes = false;

  constructor(
    private readonly decoding: Decoding,
    private readonly host?: Host,
  ) {
    this.name = decoding.name ?? 'utf-8';
  }

  /** Whether it holds nothing back, and has decided all that the start of an input decides. */
  get isAtRest(): boolean {
    if (this.isAtStart || this.problem || this.watch?.isOver === false) return false;
    return !this.isInBytes || this.codec?.isAtRest === true;
  }

  /** The text of a chunk, as far as it is complete. */
  write(chunk: string | Uint8Array): string {
    if (chunk.length === 0) return '';
    if (typeof chunk === 'string') {
      const before = this.flush();
      return this.problem ? before : before + this.unmarked(chunk);
    }
    this.isInBytes = true;
    return this.codec ? this.decode(this.codec, chunk) : this.open(joinBytes([this.head, chunk]), false);
  }

  /** The text of the bytes that were held back, since none follow. */
  flush(): string {
    if (!this.isInBytes) return '';
    this.isInBytes = false;
    const text = this.codec ? '' : this.open(this.head, true);
    return this.codec && !this.problem ? text + this.checked(this.codec, this.codec.flush()) : text;
  }

  private open(head: Uint8Array, isAll: boolean): string {
    const { name, replaces } = this.decoding;
    const sign = findSign(name === undefined ? SIGNS : isLiteral(name) ? [] : signsBeside(name), head, isAll);
    this.head = sign === 'wait' ? head : NO_BYTES;
    if (sign === 'wait') return '';
    const refusal = sign?.refusal;
    if (refusal) {
      this.problem = () => refusal;
      return '';
    }
    if (!sign && name === undefined) this.watch = new Utf16Watch();
    this.name = sign?.name ?? this.name;
    this.codec = openCodec(this.name, replaces, this.host);
    return this.decode(this.codec, head);
  }

  private decode(codec: Codec, bytes: Uint8Array): string {
    const screened = this.watch?.screen(bytes) ?? bytes;
    const text = screened.length > 0 ? codec.decode(screened) : '';
    const seeming = this.watch?.name;
    if (seeming) this.problem = (line) => unmarkedUtf16(line, seeming);
    return this.checked(codec, text, bytes.length);
  }

  private checked({ bad }: Codec, text: string, length = 0): string {
    const { offset } = this;
    if (bad) this.problem = (line) => badBytes(line, this.name, bad, offset);
    this.offset += length;
    return this.unmarked(text);
  }

  private unmarked(text: string): string {
    if (!this.isAtStart || text === '') return text;
    this.isAtStart = false;
    return text[0] === '\ufeff' ? text.slice(1) : text;
  }
}

function badBytes(line: number, name: string, { byte, index = 0 }: BadBytes, start: number): string {
  const place =
    byte === undefined ? '' : ` (byte 0x${byte.toString(16).toUpperCase()} at offset ${start + index})`;
  const others = "encoding: 'windows-1252' (or 'utf-16le' for UTF-16 without a byte-order mark)";
  const fix = `Name the input's encoding, such as ${others}, or set invalid: 'replace'.`;
  return `line ${line} is not valid ${name.toUpperCase()}${place}. ${fix}`;
}

function unmarkedUtf16(line: number, name: string): string {
  const fix = `Set encoding: '${name}', or encoding: 'utf-8' if the zero bytes are data.`;
  return `line ${line} has zero bytes, as UTF-16 without a byte-order mark has. ${fix}`;
}
