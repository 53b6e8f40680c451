import { platform } from '#platform';

/** Up to this many bytes, a loop copies faster than a call into Node. */
const SHORT = 256;

/** Bytes that are filled from the start, and grow as needed. */
export class Block {
  bytes!: Buffer;
  view!: DataView;
  used = 0;

  /** When it outgrows its first `size`, it takes `fullSize` at once: pages that are never touched cost nothing. */
  constructor(
    size: number,
    private readonly fullSize = 0,
  ) {
    this.allocate(size);
  }

  /** Makes room for so many more bytes. That may replace `bytes` and `view`. */
  reserve(count: number): void {
    const { bytes, used } = this;
    if (used + count <= bytes.length) return;
    this.allocate(Math.max(this.fullSize, used + count, Math.ceil(1.25 * bytes.length)));
    bytes.copy(this.bytes, 0, 0, used);
  }

  addByte(byte: number): void {
    this.reserve(1);
    this.bytes[this.used++] = byte;
  }

  /** Adds a stretch of another block. */
  addFrom(other: Block, start: number, length: number): void {
    // The loop copies whole words, and so up to three bytes too many.
    this.reserve(length + 3);
    const { view, used } = this;
    const source = other.view;
    if (length > SHORT || start + length + 3 > other.bytes.length) {
      other.bytes.copy(this.bytes, used, start, start + length);
    } else {
      for (let at = 0; at < length; at += 4)
        view.setInt32(used + at, source.getInt32(start + at, true), true);
    }
    this.used += length;
  }

  private allocate(size: number): void {
    this.bytes = platform.Buffer.allocUnsafeSlow(size);
    this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset, size);
  }
}
