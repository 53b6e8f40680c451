import { asBuffer } from '../bytes/as-buffer';
import { Pump } from '../pump/pump';
import { openStation, type Station } from '../shell';
import { expand } from './expander';
import { CHUNK, zlib, type Engine, type Format } from './formats';
import { gunzip, isGzip } from './gunzip';
import { Intake } from './intake';
import { codingsOf, isNamedBrotli, type Coding, type Origin } from './origin';
import { isZstd, unzstd } from './unzstd';

type Unpacker = (intake: Intake) => AsyncGenerator<Buffer>;

const UNPACKERS: Record<Coding, Unpacker> = {
  gzip: gunzip,
  zstd: unzstd,
  brotli: (intake) => single(zlib().createBrotliDecompress(CHUNK), 'brotli', intake),
  async *deflate(intake) {
    // Some servers leave out the zlib header that HTTP asks for.
    const head = await intake.need('deflate', 2);
    const hasHeader = (head[0] & 0x0f) === 8 && head.readUInt16BE() % 31 === 0;
    yield* single(zlib()[hasHeader ? 'createInflate' : 'createInflateRaw'](CHUNK), 'deflate', intake);
  },
};

/** The stream that takes the chunks of a read and gives their content. */
export function openUnpacker(name: string, hint: Format | 'decompress', origin: Origin): Station {
  return openStation({ name, mode: 'bytes' }, (station) => new Pump(station, produce));

  async function* produce(pump: Pump): AsyncGenerator<Buffer> {
    const layers = [chunksOf(pump)];
    let intake = new Intake(name, layers[0]);
    try {
      // An answer without a body may still name a coding.
      const isEmpty = (await intake.peek()).length === 0;
      const codings = codingsOf(origin);
      if (isEmpty && codings.length > 0) return;
      for (const coding of codings) {
        layers.unshift(UNPACKERS[coding](intake));
        intake = new Intake(name, layers[0]);
      }
      const named = hint !== 'decompress' ? hint : isNamedBrotli(origin) ? 'brotli' : undefined;
      // A server may give the file's own format as the coding. Then only its first bytes tell of a second layer.
      const format = named && !codings.includes(named) ? named : await formatOf(intake);
      yield* format ? UNPACKERS[format](intake) : intake.rest();
    } finally {
      for (const layer of layers) await layer.return(undefined);
    }
  }
}

async function* chunksOf(pump: Pump): AsyncGenerator<Buffer> {
  for await (const item of pump.input()) yield asBuffer(item as Uint8Array);
}

async function formatOf(intake: Intake): Promise<Format | undefined> {
  return (await isGzip(intake)) ? 'gzip' : (await isZstd(intake)) ? 'zstd' : undefined;
}

/** For a format that has no way to join parts. */
async function* single(engine: Engine, format: string, intake: Intake): AsyncGenerator<Buffer> {
  yield* expand(engine, format, intake);
  if (intake.offset === 0) throw intake.cut(format);
  if ((await intake.peek()).length > 0) throw intake.foreign(format);
}
