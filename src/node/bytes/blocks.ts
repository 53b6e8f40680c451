import { platform } from '#platform';
import { MOST_BYTES } from './byte-queue';

/** Small, since each of thousands of writes has one that is part empty. */
const SIZE = 2048;
const SCRATCH_SIZE = 64 * 1024;

let scratch: Buffer | undefined;

/** The bytes that wait for one of thousands of writes. They lie in small blocks, which all those writes use in turn. */
export class Blocks {
  size = 0;
  private blocks: Buffer[] = [];

  /** Blocks outlive the young generation, so without `spares` many would wait for a full collection. */
  constructor(private readonly spares: Buffer[]) {}

  addText(text: string, encoding: BufferEncoding): void {
    const most = text.length * MOST_BYTES;
    const filled = this.size % SIZE;
    if (filled > 0 && filled + most <= SIZE) {
      this.size += this.blocks[this.blocks.length - 1].write(text, filled, encoding);
    } else if (most <= SCRATCH_SIZE) {
      scratch ??= platform.Buffer.allocUnsafeSlow(SCRATCH_SIZE);
      this.addCopy(scratch, scratch.write(text, encoding));
    } else this.addBytes(platform.Buffer.from(text, encoding));
  }

  addBytes(bytes: Uint8Array): void {
    this.addCopy(bytes);
  }

  addCopy(bytes: Uint8Array, length = bytes.length): void {
    const { blocks } = this;
    for (let at = 0; at < length;) {
      const filled = this.size % SIZE;
      if (filled === 0) blocks.push(this.spares.pop() ?? platform.Buffer.allocUnsafe(SIZE));
      const count = Math.min(length - at, SIZE - filled);
      blocks[blocks.length - 1].set(new Uint8Array(bytes.buffer, bytes.byteOffset + at, count), filled);
      this.size += count;
      at += count;
    }
  }

  /** Takes all, as one new chunk. */
  take(): Uint8Array[] {
    const { blocks, size } = this;
    const chunks = size > 0 ? [platform.Buffer.concat(blocks, size)] : [];
    for (const block of blocks) this.spares.push(block);
    this.blocks = [];
    this.size = 0;
    return chunks;
  }
}
