import { platform } from '#platform';
import type { BigIntStats } from 'node:fs';
import { call, look, type Fs, type OpenSettings } from './system';

/** Where a path leads. */
export interface Place {
  /** Its last part is no link, unless it names an open file. */
  path: string;
  /** What is there now. */
  stats: BigIntStats | undefined;
  /** It names what some process has open, as `/dev/stdout` does, and not an entry of a folder. */
  isOpenFile?: boolean;
  /** The number under which this process has it open. */
  descriptor?: number;
}

const STANDARD = ['/dev/stdin', '/dev/stdout', '/dev/stderr'];

/** Follows the links at the end of a path as `open` would, also to a file that does not exist yet. */
export async function locate(given: string, settings: OpenSettings): Promise<Place> {
  const { basename, isAbsolute, sep } = platform.load('new_stream', 'path');
  for (let path = given; ;) {
    const descriptor = descriptorNamedBy(path);
    if (descriptor !== undefined) return openFile(path, descriptor);
    const stats = namesFolder(path) ? undefined : await look(settings, 'lstat', path);
    if (!stats?.isSymbolicLink()) return { path, stats };
    // The system refuses a loop, and links that it does not trust.
    await look(settings, 'stat', given);
    const folder = await realFolder(path, settings);
    const owner = /^\/proc\/(\d+)(\/task\/\d+)?\/fd$/.exec(folder)?.[1];
    if (owner) return openFile(path, Number(owner) === process.pid ? Number(basename(path)) : undefined);
    const link = await call<string>(settings, 'readlink', path);
    // Not `join`, which would take out a `..` that comes after another link.
    path = isAbsolute(link) ? link : folder + sep + link;
  }
}

/** The descriptor that a path such as `/dev/stdin` or `/dev/fd/3` stands for. */
export function descriptorNamedBy(path: string): number | undefined {
  if (STANDARD.includes(path)) return STANDARD.indexOf(path);
  const digits = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** Whether a path ends in a separator, so that no file can be made there. */
export function namesFolder(path: string): boolean {
  return path.endsWith(platform.load('new_stream', 'path').sep);
}

/** A path with no link among its folders. */
export async function realPath(path: string, settings: OpenSettings): Promise<string> {
  const { basename, join } = platform.load('new_stream', 'path');
  return join(await realFolder(path, settings), basename(path));
}

function realFolder(path: string, settings: OpenSettings): Promise<string> {
  const fs = (
    settings.fs && 'realpath' in settings.fs ? settings.fs : platform.load('new_stream', 'fs')
  ) as Fs;
  // Node's own `realpath` takes out `..` before it looks at any link. The system's does not.
  const realpath = fs.realpath.native ?? fs.realpath.bind(fs);
  return call({ fs: { realpath } }, 'realpath', platform.load('new_stream', 'path').dirname(path));
}

async function openFile(path: string, descriptor: number | undefined): Promise<Place> {
  const stats = await look({}, 'stat', path);
  return { path, stats, isOpenFile: true, descriptor: stats && descriptor };
}
