import { fault } from '../../core/errors';
import { isBytes } from '../../core/shapes';
import { defineStep, planOf } from '../../core/step/define';
import type { Plan } from '../../core/step/protocol';
import { zlib } from './formats';
import { codingsOf, isNamedBrotli, type Origin } from './origin';

/**
 * The step that keeps compressed data from being read as text, where the decoder would not know it. That one knows
 * gzip and zstd by their first bytes.
 */
export function textGuard(origin: Origin): Plan[] {
  if (!isNamedBrotli(origin) && !origin.contentEncoding) return [];

  function formatOf(head: Uint8Array): string | undefined {
    const [coding] = codingsOf(origin);
    if (coding === 'deflate' || coding === 'brotli') return coding;
    // Text may be named so too, as a list for example.com.br is.
    return isNamedBrotli(origin) && isBrotli(head) ? 'brotli' : undefined;
  }

  const step = defineStep<unknown, unknown>('$decode', () => {
    let isFirst = true;
    return {
      item(chunk, send) {
        const format = isFirst && isBytes(chunk) && formatOf(chunk);
        isFirst = false;
        if (!format) return void send(chunk);
        const problem = `the input is ${format} data, not text. Add the hint 'decompress'.`;
        throw fault('ERR_BAD_BYTES', '$decode', problem, { line: 1 });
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
