import type { BigIntStats } from 'node:fs';
import { badArgument } from '../../core/check';
import { fault } from '../../core/errors';
import { claimForReading } from '../files/same-file';
import { call, close, explained, open, type OpenSettings } from '../files/system';
import { HEAD, layoutOf, type Wording } from '../lines/layout';
import { readAt } from '../lines/read-at';
import type { Pump } from '../pump/pump';
import { boundaryFrom } from './boundary';

/** Which of how many shares of a file. The first has the index 0. */
export type Shard = readonly [index: number, count: number];

type Settings = OpenSettings & Wording & { shard: Shard; highWaterMark?: number };

const CHUNK = 256 * 1024;

/** Refuses anything but `[index, count]`, and gives a copy. */
export function readShard(where: string, shard: unknown): Shard {
  const [index, count] = Array.isArray(shard) && shard.length === 2 ? (shard as number[]) : [];
  if (Number.isSafeInteger(index) && Number.isSafeInteger(count) && index >= 0 && index < count)
    return [index, count];
  throw badArgument(
    where,
    'shard',
    '[index, count]: two whole numbers, with the index from 0 to count - 1',
    shard,
  );
}

/** The bytes of the lines that start in one share of a file. */
export async function* bytesOfShard(pump: Pump, path: string, settings: Settings): AsyncGenerator<Buffer> {
  const { name } = pump.station.traits;
  let fd: number | undefined;
  try {
    // Before it is opened, since opening a FIFO waits for a writer.
    if ((settings.fd ?? settings.fs) === undefined)
      checkSeekable(name, await call<BigIntStats>(settings, 'stat', path, { bigint: true }));
    const file = (fd = await open(path, settings, 'r'));
    const stats = await call<BigIntStats>(settings, 'fstat', file, { bigint: true });
    checkSeekable(name, stats);
    claimForReading(pump.station, stats, path);
    const read = async (position: number, length: number) => {
      await pump.until(() => true);
      return readAt(settings, file, position, length);
    };
    const layout = layoutOf(name, await read(0, HEAD), settings);
    const [index, count] = settings.shard;
    const boundary = (n: number) =>
      n === count ? Infinity : boundaryFrom(Number((stats.size * BigInt(n)) / BigInt(count)), layout, read);
    const [start, end] = [await boundary(index), await boundary(index + 1)];
    if (start >= end) return;
    pump.total = Math.max(0, Math.min(end, Number(stats.size)) - start);
    // With it, the decoder takes the file's encoding, and looks for no sign in the first line.
    if (layout.mark.length > 0) yield layout.mark;
    pump.bytesRead = 0;
    for (let at = Math.max(start, layout.markLength); at < end;) {
      const bytes = await read(at, Math.min(settings.highWaterMark || CHUNK, CHUNK, end - at));
      if (bytes.length === 0 && end < Infinity)
        throw fault(
          'ERR_FILE_CHANGED',
          name,
          'the file got shorter while it was read. Shard only a file that is complete.',
        );
      if (bytes.length === 0) return;
      at += bytes.length;
      pump.bytesRead += bytes.length;
      yield bytes;
    }
  } catch (error) {
    throw explained(error, 'read', path);
  } finally {
    if (fd !== undefined) await close(fd, settings);
  }
}

function checkSeekable(name: string, stats: BigIntStats): void {
  // A folder gets the error of any other read.
  if (stats.isFile() || stats.isDirectory()) return;
  const fix = 'Save its data to a file first, or split it with GNU parallel --pipe.';
  throw fault(
    'ERR_BAD_ARGUMENT',
    name,
    `'shard' needs a regular file, but this is a pipe or a device. ${fix}`,
  );
}
