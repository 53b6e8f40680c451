// For a file that gets one short write, the trip to the thread pool costs several times as much as the write.
import { platform } from '#platform';
import type { OpenSettings } from './system';

/** The most bytes that are written without the pool. */
export const SHORT = 32 * 1024;
/** A write that takes more milliseconds has waited for a disk or a server. */
const STALL = 2;

let notBefore = 0;

/** Whether a write ends in the system's cache. Given flags and descriptors may ask to wait for the disk. */
export function isCached({ flags, fd }: OpenSettings): boolean {
  return flags === undefined && fd === undefined;
}

/** Writes on this thread, unless that has lately held it up. So a slow disk gets a twentieth of its time at most. */
export function writeDirectly(
  fd: number,
  bytes: Uint8Array,
  position: number | null,
): Promise<number> | undefined {
  const start = platform.now();
  if (start < notBefore) return undefined;
  const length = platform.load('new_stream', 'fs').writeSync(fd, bytes, 0, bytes.length, position);
  const taken = platform.now() - start;
  if (taken > STALL) notBefore = start + 20 * taken;
  return Promise.resolve(length);
}
