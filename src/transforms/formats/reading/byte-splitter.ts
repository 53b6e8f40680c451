import type { Cursor } from '../../../core/step/sharing';
import { joinBytes, NO_BYTES } from '../decoding/bytes';
import { tooLong } from './limit';
import type { Chunk, ChunkReader } from './piecewise';

const LF = 0x0a;
const CR = 0x0d;

/** Cuts bytes into lines, without decoding them. A line that lies within one chunk is a view of it. */
export class ByteSplitter implements ChunkReader {
  private readonly encoder = new TextEncoder();
  private readonly matcher: Uint8Array | undefined;
  private line = 1;
  private held: Uint8Array[] = [];
  private heldLength = 0;
  /** The last bytes, which may be the start of the matcher. */
  private tail = NO_BYTES;
  /** The first half of a character that ended a string. */
  private surrogate = '';
  private isAfterCr = false;

  readonly cursor: Cursor = {
    rest: () =>
      this.heldLength + this.tail.length + this.surrogate.length > 0 ? undefined : { line: this.line },
    seek: (line) => {
      this.line = line;
      this.isAfterCr = false;
    },
  };

  constructor(
    matcher: string | undefined,
    private readonly where: string,
    private readonly limit: number,
    private readonly emit: (line: Uint8Array) => void,
  ) {
    this.matcher = matcher === undefined ? undefined : this.encoder.encode(matcher);
  }

  write(piece: Chunk): void {
    if (typeof piece === 'string') {
      const text = this.surrogate + piece;
      this.surrogate = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
      this.split(this.encoder.encode(this.surrogate ? text.slice(0, -1) : text));
    } else {
      this.dropSurrogate();
      this.split(piece);
    }
  }

  end(): void {
    this.dropSurrogate();
    if (this.heldLength + this.tail.length > 0) this.complete(this.tail);
  }

  private dropSurrogate(): void {
    if (this.surrogate) this.split(this.encoder.encode(this.surrogate));
    this.surrogate = '';
  }

  private split(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    if (!this.matcher) this.splitAtLineEnds(bytes);
    else this.splitAt(this.matcher, this.tail.length > 0 ? joinBytes([this.tail, bytes]) : bytes);
  }

  private splitAtLineEnds(bytes: Uint8Array): void {
    let start = 0;
    for (let index = 0; index < bytes.length; index++) {
      const byte = bytes[index];
      if (byte !== LF && byte !== CR) continue;
      const endsCrlf = byte === LF && (index > 0 ? bytes[index - 1] === CR : this.isAfterCr);
      if (!endsCrlf) this.complete(bytes.subarray(start, index));
      start = index + 1;
    }
    this.isAfterCr = bytes[bytes.length - 1] === CR;
    this.hold(bytes.subarray(start));
  }

  private splitAt(matcher: Uint8Array, bytes: Uint8Array): void {
    let start = 0;
    let index = 0;
    while (index + matcher.length <= bytes.length) {
      let matched = 0;
      while (matched < matcher.length && bytes[index + matched] === matcher[matched]) matched++;
      if (matched < matcher.length) {
        index++;
      } else {
        this.complete(bytes.subarray(start, index));
        start = index += matched;
      }
    }
    this.tail = joinBytes([bytes.subarray(index)]);
    this.hold(bytes.subarray(start, index));
  }

  private complete(last: Uint8Array): void {
    this.count(last);
    this.emit(this.held.length === 0 ? last : joinBytes([...this.held.splice(0), last]));
    this.heldLength = 0;
    this.line++;
  }

  private hold(bytes: Uint8Array): void {
    this.count(bytes);
    // A copy, because a source may fill the same memory again.
    if (bytes.length > 0) this.held.push(joinBytes([bytes]));
  }

  private count(bytes: Uint8Array): void {
    this.heldLength += bytes.length;
    if (this.heldLength > this.limit) throw tooLong(this.where, this.line, this.limit);
  }
}
