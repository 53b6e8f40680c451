import { platform } from '#platform';
import { call, type OpenSettings } from '../files/system';

/** The bytes of an open file from `position` on: `length` of them, unless it ends before. */
export async function readAt(
  settings: OpenSettings,
  fd: number,
  position: number,
  length: number,
): Promise<Buffer> {
  const buffer = platform.Buffer.allocUnsafeSlow(length);
  let filled = 0;
  while (filled < length) {
    const count = await call<number>(
      settings,
      'read',
      fd,
      buffer,
      filled,
      length - filled,
      position + filled,
    );
    // A copy, since the rest of the memory was never cleared.
    if (count === 0) return platform.Buffer.from(buffer.subarray(0, filled));
    filled += count;
  }
  return buffer;
}
