import { platform } from '#platform';
import { Utf8Encoder } from './utf8';

/** Chunks below this size are cheaper to copy together than to write one by one. */
const SMALL = 64 * 1024;
const LARGEST_SLAB = 1024 * 1024;
/** No encoding takes more bytes for one UTF-16 unit. */
export const MOST_BYTES = 3;
/** From this length on, `encodeInto` is worth the view that it needs: it is much faster than `write`. */
const LONG = 256;

/** Bytes that wait to be written. Text is encoded straight into a slab. */
export class ByteQueue {
  size = 0;
  private chunks: Uint8Array[] = [];
  private slab: Buffer | undefined;
  private spare: Buffer | undefined;
  private utf8: Utf8Encoder | undefined;
  /** The stretch of the slab that is filled and not yet among the chunks. */
  private from = 0;
  private to = 0;

  addText(text: string, encoding: BufferEncoding): void {
    const most = text.length * MOST_BYTES;
    if (most > LARGEST_SLAB) return this.addBytes(platform.Buffer.from(text, encoding));
    const slab = this.slabFor(most);
    this.fill(
      text.length > LONG && (encoding === 'utf8' || encoding === 'utf-8')
        ? (this.utf8 ??= new Utf8Encoder()).encodeInto(text, slab.subarray(this.to)).written
        : slab.write(text, this.to, encoding),
    );
  }

  addCopy(bytes: Uint8Array): void {
    if (bytes.length > LARGEST_SLAB) return this.addBytes(platform.Buffer.from(bytes));
    this.slabFor(bytes.length).set(bytes, this.to);
    this.fill(bytes.length);
  }

  addBytes(bytes: Uint8Array): void {
    this.cut();
    if (bytes.length > 0) this.chunks.push(bytes);
    this.size += bytes.length;
  }

  /** Takes all, in few chunks. With `isLent`, nobody else sees them and they are done with by the next call. */
  take(isLent: boolean): Uint8Array[] {
    this.cut();
    // Slabs outlive the young generation, so without reuse dozens would wait for a full collection.
    if (isLent) [this.slab, this.spare, this.from, this.to] = [this.spare, this.slab, 0, 0];
    const { chunks, size } = this;
    this.chunks = [];
    this.size = 0;
    return chunks.length > 2 && size < chunks.length * SMALL
      ? [platform.Buffer.concat(chunks, size)]
      : chunks;
  }

  private slabFor(length: number): Buffer {
    if (this.slab && this.to + length <= this.slab.length) return this.slab;
    this.cut();
    this.from = this.to = 0;
    // Slabs grow with use, so that a short file costs little.
    const size = Math.max(length, Math.min(LARGEST_SLAB, 2 * (this.slab?.length ?? 0)));
    return (this.slab = platform.Buffer.alloc(size));
  }

  private fill(length: number): void {
    this.to += length;
    this.size += length;
  }

  private cut(): void {
    if (this.slab && this.to > this.from) this.chunks.push(this.slab.subarray(this.from, this.to));
    this.from = this.to;
  }
}
