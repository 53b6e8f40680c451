import { platform } from '#platform';
import { statsOf, writeAll, type Channel } from './channel';
import { call, identityOf, type OpenSettings } from './system';
import { inTurn } from './turns';

/** A file with nothing but one of these has no line yet. */
const BYTE_ORDER_MARKS = ['efbbbf', 'fffe'];

/** Ends the last line of a file that is open for appending, if it has no end. Gives how many bytes that took. */
export async function endLastLine(
  channel: Channel,
  path: string,
  lineEnd: Uint8Array,
  settings: OpenSettings,
): Promise<number> {
  const identity = identityOf(channel.stats);
  if (identity === undefined) return 0;
  const sizeNow = async () => Number((await statsOf(channel.fd, settings))?.size ?? 0);
  // In turn, or two appends would both add it.
  return inTurn(identity, async () => {
    for (let size = await sizeNow(), seen; size !== seen; [seen, size] = [size, await sizeNow()]) {
      if (size === 0 || !(await endsMidLine(path, size, lineEnd, settings))) return 0;
      // It may be the middle of another's write. An empty write waits for that one.
      if (!settings.fs) await channel.write(lineEnd.subarray(0, 0), null);
    }
    await writeAll(channel, path, lineEnd);
    return lineEnd.length;
  });
}

async function endsMidLine(
  path: string,
  size: number,
  lineEnd: Uint8Array,
  settings: OpenSettings,
): Promise<boolean> {
  const tail = platform.Buffer.alloc(Math.min(size, 4));
  // A log may be open to writing alone.
  const fd = await call<number>(settings, 'open', path, 'r', 0o666).catch(() => undefined);
  if (fd === undefined) return false;
  try {
    const length = await call<number>(settings, 'read', fd, tail, 0, tail.length, size - tail.length);
    if (length < tail.length || BYTE_ORDER_MARKS.includes(tail.toString('hex'))) return false;
    return !tail.subarray(-lineEnd.length).equals(lineEnd);
  } finally {
    await call(settings, 'close', fd);
  }
}
