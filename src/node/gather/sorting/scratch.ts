import { platform } from '#platform';
import type { FileHandle } from 'node:fs/promises';
import { fault, reword } from '../../../core/errors';
import { onDeath } from '../../files/temporaries';
import type { Block } from './block';

const WHERE = '$sort';

/** A private folder, made on first use. It is removed by `remove`, or else when the process ends, also by a signal. */
export class Scratch {
  private folder: string | undefined;
  private readonly files = new Set<ScratchFile>();
  private made = 0;
  private stopListening = () => {};

  constructor(private readonly parent: string) {}

  async newFile(): Promise<ScratchFile> {
    const fs = platform.load(WHERE, 'fs');
    const { sep } = platform.load(WHERE, 'path');
    if (this.folder === undefined) {
      this.stopListening = onDeath(() => {
        if (this.folder !== undefined) fs.rmSync(this.folder, { recursive: true, force: true });
      });
      // Synchronous, so that there is no moment at which it exists and its name is not known.
      this.folder = fs.mkdtempSync(`${this.parent}${sep}steamduct-sort-`);
    }
    const path = `${this.folder}${sep}runs-${++this.made}`;
    const file = new ScratchFile(path, await fs.promises.open(path, 'wx+', 0o600));
    this.files.add(file);
    return file;
  }

  async drop(file: ScratchFile): Promise<void> {
    this.files.delete(file);
    await file.handle.close();
    await platform.load(WHERE, 'fs').promises.rm(file.path, { force: true });
  }

  async remove(): Promise<void> {
    const { folder } = this;
    await Promise.allSettled([...this.files].map(({ handle }) => handle.close()));
    if (folder !== undefined)
      await platform.load(WHERE, 'fs').promises.rm(folder, { recursive: true, force: true });
    this.stopListening();
  }

  /** Adds the folder and the fix to an error of the system. It stays the same object. */
  explained(error: unknown): unknown {
    if (!(error as NodeJS.ErrnoException | undefined)?.syscall) return error;
    const fix = "Give 'temp_dir' a folder that exists, may be written to, and has room for the input.";
    reword(
      error as Error,
      `${(error as Error).message}. ${WHERE} cannot keep its files in '${this.parent}'. ${fix}`,
    );
    return error;
  }
}

/** A file that is written from its start on, and read anywhere. */
export class ScratchFile {
  size = 0;

  constructor(
    readonly path: string,
    readonly handle: FileHandle,
  ) {}

  /** Writes what the block holds, and empties it. */
  async append(block: Block): Promise<void> {
    for (let at = 0; at < block.used;) {
      const { bytesWritten } = await this.handle.write(block.bytes, at, block.used - at, this.size);
      if (bytesWritten === 0) {
        throw fault('ERR_SHORT_WRITE', WHERE, `the system took no bytes for '${this.path}'. Check the disk.`);
      }
      at += bytesWritten;
      this.size += bytesWritten;
    }
    block.used = 0;
  }

  /** Adds `length` bytes from `position` on to the block, which has room for them. */
  async read(block: Block, position: number, length: number): Promise<void> {
    for (let at = 0; at < length;) {
      const { bytesRead } = await this.handle.read(block.bytes, block.used, length - at, position + at);
      if (bytesRead === 0) {
        const fix = "Give 'temp_dir' a folder that no other program cleans.";
        throw fault('ERR_FILE_CHANGED', WHERE, `its file '${this.path}' was cut short. ${fix}`);
      }
      at += bytesRead;
      block.used += bytesRead;
    }
  }
}
