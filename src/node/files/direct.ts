// For a file that gets one short write, the trips to the thread pool cost several times as much as the calls.
import { platform } from '#platform';
import type { Fs, OpenSettings } from './system';

/** The most bytes that are written without the pool. */
export const SHORT = 32 * 1024;
/** A call that takes more milliseconds has waited for a disk or a server. */
const STALL = 2;

let notBefore = 0;

/** Whether a write ends in the system's cache. Given flags and descriptors may ask to wait for the disk. */
export function isCached({ flags, fd, fs }: OpenSettings): boolean {
  return flags === undefined && fd === undefined && !fs;
}

/**
 * Makes a call on this thread, unless such calls have lately held it up: a slow disk gets a twentieth of its time at
 * most. Gives nothing if the pool is to make it.
 */
export function directly<T>(call: (fs: Fs) => T): Promise<T> | undefined {
  const start = platform.now();
  if (start < notBefore) return undefined;
  const result = call(platform.load('new_stream', 'fs'));
  const taken = platform.now() - start;
  if (taken > STALL) notBefore = start + 20 * taken;
  return Promise.resolve(result);
}
