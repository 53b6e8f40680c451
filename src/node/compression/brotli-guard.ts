import { fault } from '../../core/errors';
import { isBytes } from '../../core/shapes';
import { defineStep, planOf } from '../../core/step/define';
import type { Plan } from '../../core/step/protocol';
import { zlib } from './formats';
import { codingsOf, isNamedBrotli, type Origin } from './origin';

/** The step that keeps brotli data from being read as text. The decoder itself knows gzip and zstd by their first bytes. */
export function brotliGuard(origin: Origin): Plan[] {
  if (!isNamedBrotli(origin) && !origin.contentEncoding) return [];
  const step = defineStep<unknown, unknown>('$decode', () => {
    let isFirst = true;
    return {
      item(chunk, send) {
        const [coding] = isFirst ? codingsOf(origin) : [];
        // Text may be named so too, as a list for example.com.br is.
        const format =
          isFirst && isNamedBrotli(origin) && isBytes(chunk) && isBrotli(chunk) ? 'brotli' : coding;
        isFirst = false;
        if (format === 'deflate' || format === 'brotli') {
          const problem = `the input is ${format} data, not text. Add the hint 'decompress'.`;
          throw fault('ERR_BAD_BYTES', '$decode', problem, { line: 1 });
        }
        send(chunk);
      },
    };
  });
  return [planOf('new_stream', step)];
}

/** Whether the bytes expand as brotli, or are one whole piece of it. */
function isBrotli(bytes: Uint8Array): boolean {
  try {
    const { buffer, engine } = zlib().brotliDecompressSync(bytes, {
      maxOutputLength: bytes.length,
      ...{ info: true },
    }) as unknown as { buffer: Buffer; engine: { bytesWritten: number } };
    return buffer.length > 0 && engine.bytesWritten === bytes.length;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    return code === 'ERR_BUFFER_TOO_LARGE' || (code === 'Z_BUF_ERROR' && expands(bytes));
  }
}

function expands(start: Uint8Array): boolean {
  const { brotliDecompressSync, constants } = zlib();
  try {
    brotliDecompressSync(start, {
      maxOutputLength: start.length,
      finishFlush: constants.BROTLI_OPERATION_FLUSH,
    });
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE';
  }
}
