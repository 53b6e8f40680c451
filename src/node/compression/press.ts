import { platform } from '#platform';
import { compressNow, openCompressor, type Engine, type Format } from './formats';

/** What is to come out of a press with the bytes that go in: whatever is ready, all so far, or the end too. */
export type Demand = 'some' | 'all' | 'end';

/** Turns the bytes of a write into those of its target. */
export interface Press {
  /** It holds bytes back, for which only a demand of 'all' or 'end' would call. */
  readonly isHolding: boolean;
  /** One call at a time. */
  press(chunks: Uint8Array[], demand: Demand): Promise<Uint8Array[]>;
  close(): void;
  /** A press of the same format for a write that is one of thousands. */
  lean?(): Press;
}

/** Leaves the bytes as they are. */
export const NO_PRESS: Press = { isHolding: false, press: async (chunks) => chunks, close() {} };

/** Compresses all into one member. Until its end, a reader gets what was flushed and then sees a cut. */
export class StreamPress implements Press {
  isHolding = false;
  private engine: Engine | undefined;
  private readonly output: Buffer[] = [];

  constructor(
    private readonly format: Format,
    private readonly isLean = false,
  ) {}

  lean(): Press {
    return leanPress(this.format);
  }

  async press(chunks: Uint8Array[], demand: Demand): Promise<Uint8Array[]> {
    const engine = (this.engine ??= openCompressor(this.format, this.isLean).on('readable', this.collect));
    await new Promise<unknown>((resolve, reject) => {
      engine.removeAllListeners('error').on('error', reject);
      const done = (error?: Error | null) => (error ? reject(error) : resolve(undefined));
      if (demand === 'some' && chunks.length === 0) done();
      chunks.forEach((chunk, index) =>
        engine.write(chunk, demand === 'some' && index === chunks.length - 1 ? done : undefined),
      );
      if (demand === 'all') engine.flush(done);
      if (demand === 'end') engine.on('end', done).end();
    });
    this.collect();
    this.isHolding = demand === 'some';
    return this.output.splice(0);
  }

  close(): void {
    this.engine?.destroy();
  }

  private readonly collect = (): void => {
    for (let chunk; (chunk = this.engine?.read());) this.output.push(chunk);
  };
}

/** The bytes that make one member of an append. Starting anew so seldom costs gzip less than a hundredth. */
const MEMBER = 2 * 1024 * 1024;

/**
 * Gives only whole members, each as one chunk. A member that was cut, or mixed with that of another writer, would
 * make all that is appended later unreadable.
 */
export class MemberPress implements Press {
  private member: StreamPress | undefined;
  private size = 0;
  private output: Uint8Array[] = [];
  private isFirst = true;

  constructor(private readonly format: Format) {}

  lean(): Press {
    return leanPress(this.format);
  }

  get isHolding(): boolean {
    return this.member !== undefined;
  }

  async press(chunks: Uint8Array[], demand: Demand): Promise<Uint8Array[]> {
    // With no member at all, a new file would not be of the format.
    if (chunks.length === 0 && !this.member && !this.isFirst) return [];
    this.isFirst = false;
    for (const chunk of chunks) this.size += chunk.length;
    const isWhole = demand !== 'some' || this.size >= MEMBER;
    this.member ??= new StreamPress(this.format);
    this.output.push(...(await this.member.press(chunks, isWhole ? 'end' : 'some')));
    if (!isWhole) return [];
    this.close();
    return [platform.Buffer.concat(this.output.splice(0))];
  }

  close(): void {
    this.member?.close();
    this.member = undefined;
    this.size = 0;
  }
}

/** Where the format lets members be joined, each call makes one, and nothing is kept between the calls. */
function leanPress(format: Format): Press {
  if (format === 'brotli') return new StreamPress(format, true);
  let isFirst = true;
  return {
    ...NO_PRESS,
    async press(chunks) {
      if (chunks.length === 0 && !isFirst) return [];
      isFirst = false;
      return [compressNow(format, platform.Buffer.concat(chunks))];
    },
  };
}
