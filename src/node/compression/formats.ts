import { platform } from '#platform';
import type { Transform } from 'node:stream';
import { fault } from '../../core/errors';

/** A format that a hint can name. */
export type Format = 'gzip' | 'brotli' | 'zstd';

/** One of zlib's streams. */
export type Engine = Transform & { bytesWritten: number; flush(callback: () => void): void };

type Zlib = typeof import('node:zlib');
/** What Node 20 lacks. */
interface Zstd {
  createZstdCompress(options: object): Engine;
  createZstdDecompress(options: object): Engine;
  zstdCompressSync(bytes: Buffer, options: object): Buffer;
  constants: { ZSTD_c_checksumFlag: number };
}

/** Each chunk is a trip to the thread pool. With zlib's own 16 KiB, those trips take a third of a read's time. */
export const CHUNK = { chunkSize: 256 * 1024 };

/** Brotli's default of 11 packs under a megabyte in a second. This is as fast as gzip, and packs better. */
const BROTLI_QUALITY = 5;
/** The highest quality that keeps no window between two writes. */
const LEAN_BROTLI_QUALITY = 1;

/** Node's zlib. */
export function zlib(): Zlib {
  return platform.load('new_stream', 'zlib');
}

/** Node's zstd. Throws if it has none. */
export function zstd(where: string): Zstd {
  const found = zlib() as unknown as Partial<Zstd>;
  if (found.createZstdDecompress) return found as Zstd;
  const fix = 'Use Node 22.15, 23.8 or later, or run the program zstd with $exec.';
  throw fault('ERR_NEEDS_NODE', where, `this Node (${process.version}) has no zstd. ${fix}`);
}

/** A stream that compresses into one member or frame. `isLean`: it is one of many, so it gets little memory. */
export function openCompressor(format: Format, isLean = false): Engine {
  const { createGzip, createBrotliCompress, constants } = zlib();
  const chunkSize = (isLean ? 4 : 64) * 1024;
  if (format === 'gzip') return createGzip({ chunkSize });
  if (format === 'zstd') return zstd('new_stream').createZstdCompress({ chunkSize, ...withChecksum() });
  const quality = isLean ? LEAN_BROTLI_QUALITY : BROTLI_QUALITY;
  return createBrotliCompress({ chunkSize, params: { [constants.BROTLI_PARAM_QUALITY]: quality } });
}

/** Compresses into one member or frame now, so that no two contexts are alive at once. */
export function compressNow(format: 'gzip' | 'zstd', bytes: Buffer): Buffer {
  const packed =
    format === 'gzip' ? zlib().gzipSync(bytes) : zstd('new_stream').zstdCompressSync(bytes, withChecksum());
  // It is a view of a far larger buffer.
  return platform.Buffer.from(packed);
}

function withChecksum(): object {
  return { params: { [zstd('new_stream').constants.ZSTD_c_checksumFlag]: 1 } };
}
