import type { Engine } from './formats';
import type { Intake } from './intake';

/** Drives one of zlib's decompressors by hand, to know how much it has used and to keep what it gave before an error. */
export class Expander {
  private error: NodeJS.ErrnoException | undefined;
  private isEnded = false;
  private onChange = () => {};

  constructor(
    private readonly engine: Engine,
    private readonly format: string,
    private readonly intake: Intake,
  ) {
    engine.on('readable', () => this.onChange());
    engine.on('end', () => ((this.isEnded = true), this.onChange()));
    engine.on('error', (error) => ((this.error = error), this.onChange()));
  }

  /** Unpacks up to the end of the engine's data, and leaves the bytes after it in the intake. */
  async *all(): AsyncGenerator<Buffer> {
    const { engine, intake } = this;
    for (let bytes = await intake.peek(); bytes.length > 0; bytes = await intake.peek()) {
      const before = engine.bytesWritten;
      yield* this.feed(bytes);
      const used = intake.take(engine.bytesWritten - before).length;
      if (used < bytes.length) return;
    }
    // Only now, since zlib drops the output of the call in which it finds that the data is cut.
    engine.end();
    yield* this.output(() => false);
  }

  /** Unpacks these bytes. The engine works one chunk ahead of the caller, however far they expand. */
  feed(bytes: Buffer): AsyncGenerator<Buffer> {
    let isWritten = false;
    this.engine.write(bytes, (error) => ((isWritten = !error), this.onChange()));
    return this.output(() => isWritten);
  }

  close(): void {
    this.engine.destroy();
  }

  private async *output(isThrough: () => boolean): AsyncGenerator<Buffer> {
    const { engine, intake, format } = this;
    for (;;) {
      const chunk = engine.read() as Buffer | null;
      if (chunk) yield chunk;
      else if (this.error?.code === 'Z_BUF_ERROR') throw intake.cut(format);
      else if (this.error) throw intake.damaged(format, this.error.message, this.error);
      else if (this.isEnded || isThrough()) return;
      else await new Promise<void>((resolve) => (this.onChange = resolve));
    }
  }
}

/** Unpacks one run of deflate or brotli data. */
export async function* expand(engine: Engine, format: string, intake: Intake): AsyncGenerator<Buffer> {
  const expander = new Expander(engine, format, intake);
  try {
    yield* expander.all();
  } finally {
    expander.close();
  }
}
