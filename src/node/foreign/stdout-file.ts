import { platform } from '#platform';
import { fault } from '../../core/errors';

/** What Node makes of stdout or stderr when that is a file. */
interface FileOutput {
  _type?: string;
  fd?: number;
  write?: unknown;
  writableLength?: number;
  _writableState?: { defaultEncoding?: string };
}

/**
 * The descriptor of the process's output, if that is a file and Node would do nothing but write to it. Node does not
 * look at how much of a write the file took, so a full disk would cut the output short without an error.
 */
export function fileBehind(stdio: object): number | undefined {
  const { _type, fd, write, writableLength, _writableState } = stdio as FileOutput;
  if (_type !== 'fs' || writableLength || _writableState?.defaultEncoding !== 'utf8') return undefined;
  // Tests and loggers replace `write` to see the output.
  return write === platform.load('run', 'stream').Writable.prototype.write ? fd : undefined;
}

/** Writes all of a chunk at once, as Node does to such a file, or throws. */
export function writeWhole(where: string, fd: number, chunk: string | ArrayBufferView): void {
  const { Buffer } = platform;
  const bytes =
    typeof chunk === 'string'
      ? Buffer.from(chunk)
      : Buffer.from(chunk.buffer, chunk.byteOffset, chunk.byteLength);
  for (let offset = 0; offset < bytes.length;) {
    const length = platform.load(where, 'fs').writeSync(fd, bytes, offset);
    if (length === 0) {
      const problem = `the process's output took none of the ${bytes.length - offset} bytes that remain.`;
      throw fault('ERR_SHORT_WRITE', where, `${problem} Check the disk and its free space.`);
    }
    offset += length;
  }
}
