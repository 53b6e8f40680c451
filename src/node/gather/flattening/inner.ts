import { platform } from '#platform';
import { hasMethod } from '../../../core/shapes';
import { claimForReading } from '../../files/same-file';
import { fileReadBy, openForeign } from '../../foreign/foreign';
import { adoptAll } from '../../join/members';
import { isa_readable_stream, stationOf, type Station } from '../../shell';

/** Whether a value is a stream to read from: ours, in Node's style, or of the web. */
export function isReadable(value: unknown): value is object {
  return isa_readable_stream(value) || hasMethod(value, 'getReader');
}

/** Whether a value is an async iterable, and no stream. */
export function isPlainAsync(value: unknown): value is AsyncIterable<unknown> {
  return hasMethod(value, Symbol.asyncIterator) && !isReadable(value);
}

/** A stream of ours that reads a stream or an iterable. Of a foreign duplex, it takes the readable side. */
export function openInner(source: object): Station {
  const isForeign = isa_readable_stream(source) && !stationOf(source);
  return isForeign ? openForeign({ readable: source }) : adoptAll('$flat_map', [source])[0];
}

/** Does for an `fs.ReadStream` what a read of ours does itself: it may be gone before a write looks for it. */
export function claimFileOf(source: object, host: Station): void {
  const path = stationOf(source) ? undefined : fileReadBy(source);
  if (path === undefined) return;
  let stats;
  try {
    stats = platform.load('$flat_map', 'fs').statSync(path, { bigint: true });
  } catch {
    // The stream will tell why it cannot open the file.
    return;
  }
  claimForReading(host, stats, path);
}

/** Closes a source that came when it was no longer wanted, or at which nobody has looked. It never rejects. */
export async function discard(source: unknown): Promise<void> {
  if (Array.isArray(source)) return;
  try {
    // It may have been given the signal, and fail for that.
    if (isa_readable_stream(source)) source.on('error', () => {});
    const { stream, isClosed } = openInner(source as object);
    if (!isClosed)
      await new Promise((resolve) =>
        stream
          .on('error', () => {})
          .once('close', resolve)
          .destroy(),
      );
  } catch {
    // It was no source.
  }
}
