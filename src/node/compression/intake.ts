import { platform } from '#platform';
import { fault } from '../../core/errors';

/** Compressed bytes, to be taken in pieces of any size. */
export class Intake {
  /** How many bytes have been taken. */
  offset = 0;
  private waiting: Buffer = platform.Buffer.alloc(0);

  constructor(
    readonly where: string,
    private readonly chunks: AsyncIterator<Buffer>,
  ) {}

  /** The bytes that have come and are not taken: at least `least`, unless the input ends before. */
  async peek(least = 1): Promise<Buffer> {
    while (this.waiting.length < least) {
      const { done, value } = await this.chunks.next();
      if (done) break;
      this.waiting = this.waiting.length === 0 ? value : platform.Buffer.concat([this.waiting, value]);
    }
    return this.waiting;
  }

  /** The same, where the format needs that many. */
  async need(format: string, least = 1): Promise<Buffer> {
    const bytes = await this.peek(least);
    if (bytes.length < least) throw this.cut(format);
    return bytes;
  }

  /** Takes bytes that `peek` has shown. */
  take(count: number): Buffer {
    const taken = this.waiting.subarray(0, count);
    this.waiting = this.waiting.subarray(count);
    this.offset += taken.length;
    return taken;
  }

  /** Whether these bytes come next. It waits for no more than it needs to tell. */
  async startsWith(sign: readonly number[], firstMask = 0xff): Promise<boolean> {
    for (const [index, byte] of sign.entries()) {
      const found = (await this.peek(index + 1))[index] as number | undefined;
      if (found === undefined || (index === 0 ? found & firstMask : found) !== byte) return false;
    }
    return true;
  }

  /** All the rest. */
  async *rest(): AsyncGenerator<Buffer> {
    while ((await this.peek()).length > 0) yield this.take(Infinity);
  }

  /** The error for data that ends too soon. */
  cut(format: string): Error {
    const size = this.offset + this.waiting.length;
    const fix = 'Get the whole of it again, or wait until its writer is done.';
    return this.bad(`the ${format} data is cut off after ${size} bytes. ${fix}`);
  }

  /** The error for bytes that are not of the format, at the start or after a complete part. */
  foreign(format: string): Error {
    if (this.offset === 0)
      return this.bad(`the input is not ${format} data. The hint 'decompress' lets other data pass.`);
    const problem = `the ${format} data ends at byte ${this.offset}, but other bytes follow.`;
    return this.bad(
      `${problem} Look at what was added. To read a file without it, set end: ${this.offset - 1}.`,
    );
  }

  /** The error for data that cannot be unpacked. */
  damaged(format: string, reason: string, cause?: unknown): Error {
    const fix = `Check that it is ${format} data, and get it again.`;
    return this.bad(`the ${format} data is damaged (${reason}). ${fix}`, cause);
  }

  private bad(message: string, cause?: unknown): Error {
    return fault('ERR_BAD_COMPRESSION', this.where, message, cause === undefined ? undefined : { cause });
  }
}
