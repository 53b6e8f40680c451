import type { BigIntStats } from 'node:fs';
import { fault } from '../../core/errors';
import { fileReadBy } from '../foreign/foreign';
import { reach, stationOf, streamsAround, type Station } from '../shell';
import { call } from './system';

/** For a stream that has yet to open its file: the files that its chain was seen to read. */
const readAlready = new WeakMap<Station, Set<string>>();
/** For a stream that writes in place: its file. */
const written = new WeakMap<Station, string>();

/** A reader has opened its file. Tells the writers of its chain, which cannot look up past a foreign stream. */
export function claimForReading(reader: Station, stats: BigIntStats, path: string): void {
  const identity = identityOf(stats);
  if (identity === undefined) return;
  for (const station of chainOf(reader).map(stationOf)) {
    if (!station?.traits.isKeeper) continue;
    if (written.get(station) === identity) throw sameFile(path);
    if (!written.has(station))
      readAlready.set(station, (readAlready.get(station) ?? new Set<string>()).add(identity));
  }
}

/** Refuses to write in place to a file that the same chain reads, by any name or link. */
export async function checkNotRead(writer: Station, file: string | number, path: string): Promise<void> {
  const files = chainOf(writer).flatMap(
    (stream) => stationOf(stream)?.traits.reads ?? fileReadBy(stream) ?? [],
  );
  const identity = await identify(file);
  if (identity === undefined) return;
  const others = await Promise.all(files.map(identify));
  if (others.includes(identity) || readAlready.get(writer)?.has(identity)) throw sameFile(path);
}

/** A writer has opened its file. */
export async function claimForWriting(writer: Station, fd: number): Promise<void> {
  written.set(writer, (await identify(fd)) ?? '');
}

/** All streams that a stream is joined to, near or far. */
export function chainOf({ stream }: Station): object[] {
  return reach<object>(stream, streamsAround);
}

/** A file that cannot be looked at has no identity. Opening it will tell why. */
function identify(file: string | number): Promise<string | undefined> {
  const looking = call<BigIntStats>({}, typeof file === 'number' ? 'fstat' : 'stat', file, { bigint: true });
  return looking.then(identityOf, () => undefined);
}

/** What tells a regular file from all others, by any name. */
export function identityOf(stats: BigIntStats): string | undefined {
  return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
}

function sameFile(path: string): Error {
  const fix =
    "Write to another file, or add the hint 'atomic' to the write, which replaces the file at the end.";
  return fault('ERR_SAME_FILE', 'new_stream', `the same chain reads and writes '${path}'. ${fix}`);
}
