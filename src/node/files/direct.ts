// For many small files, the trips to the thread pool cost this thread several times as much as the calls themselves.
import { platform } from '#platform';

/** The most bytes that are read or written without the pool. */
export const SHORT = 32 * 1024;
/** A call that takes more milliseconds has waited for a disk. */
const STALL = 2;
/** A folder is asked for its file system when so many files in it have been opened. */
const SERIES = 8;
const MOST_FOLDERS = 256;
/** Linux's numbers for ext2 to ext4, XFS, Btrfs, ZFS, F2FS, tmpfs and overlayfs. None of them waits for a server. */
const LOCAL = [0xef53, 0x58465342, 0x9123683e, 0x2fc12fc1, 0xf2f52010, 0x01021994, 0x794c7630];

/** For each folder, how many of its files were opened, or true once it is known to be on a local disk. */
const folders = new Map<string, number | true>();
let notBefore = 0;

/** Notes that a file is being opened. */
export function noteOpening(path: string): void {
  const folder = folderOf(path);
  const count = folders.get(folder) ?? 0;
  if (count === true || process.platform !== 'linux') return;
  if (count === 0 && folders.size >= MOST_FOLDERS) folders.clear();
  folders.set(folder, count + 1);
  if (count + 1 !== SERIES) return;
  platform.load('new_stream', 'fs').statfs(folder, (error, stats) => {
    if (!error && LOCAL.includes(stats.type)) folders.set(folder, true);
  });
}

/** Whether a file is one of many in a folder on a local disk, so that a call cannot hang this thread. */
export function isNear(path: string): boolean {
  return folders.get(folderOf(path)) === true;
}

/**
 * Makes a call on this thread, unless such calls have lately held it up: a slow disk gets a twentieth of its time at
 * most. Gives nothing if the pool is to make it.
 */
export function directly<T>(call: (fs: typeof import('node:fs')) => T): Promise<T> | undefined {
  const start = platform.now();
  if (start < notBefore) return undefined;
  const result = new Promise<T>((resolve) => resolve(call(platform.load('new_stream', 'fs'))));
  const taken = platform.now() - start;
  if (taken > STALL) notBefore = start + 20 * taken;
  return result;
}

function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf('/') + 1);
}
