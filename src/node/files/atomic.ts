import { platform } from '#platform';
import type { Stats } from 'node:fs';
import { followLinks } from './paths';
import { call, type OpenSettings } from './system';

/** The temporary files that exist now. If the process ends first, they are removed on its way out. */
const temporaries = new Set<string>();
let stopListening = () => {};

/** A temporary file that is to take the place of another. */
export class Replacement {
  private constructor(
    private readonly target: string,
    private readonly temporary: string,
    private readonly old: Stats | undefined,
    private readonly settings: OpenSettings,
  ) {}

  /** Nothing for a device, a FIFO or a folder, which must never be replaced by a file. */
  static async of(path: string, settings: OpenSettings): Promise<Replacement | undefined> {
    const { basename, dirname, join } = platform.load('new_stream', 'path');
    const old = await call<Stats>(settings, 'stat', path).catch(unlessMissing);
    if (old && !old.isFile()) return undefined;
    // The file behind a symbolic link is replaced, not the link.
    const target = await followLinks(path, settings);
    const name = `.${basename(target).slice(0, 50)}.${Math.random().toString(36).slice(2, 12)}.tmp`;
    return new Replacement(target, join(dirname(target), name), old, settings);
  }

  /** Creates and opens the temporary file, for appending with the old content in it. */
  async open(isAppending: boolean, opened: (fd: number) => void): Promise<void> {
    const { temporary, old, settings } = this;
    if (temporaries.size === 0) stopListening = platform.onProcess('exit', removeAll);
    temporaries.add(temporary);
    const fd = await call<number>(settings, 'open', temporary, 'ax', old ? 0o600 : (settings.mode ?? 0o666));
    opened(fd);
    if (!old) return;
    if (isAppending) await call(settings, 'copyFile', this.target, temporary);
    // Only root may give a file away. Anyone else becomes its owner, as with any editor.
    await call(settings, 'fchown', fd, old.uid, old.gid).catch(() => {});
    await call(settings, 'fchmod', fd, old.mode & 0o7777);
  }

  async commit(): Promise<void> {
    await call(this.settings, 'rename', this.temporary, this.target);
    this.forget();
  }

  async discard(): Promise<void> {
    await call(this.settings, 'unlink', this.temporary).catch(() => {});
    this.forget();
  }

  private forget(): void {
    if (temporaries.delete(this.temporary) && temporaries.size === 0) stopListening();
  }
}

function unlessMissing(error: NodeJS.ErrnoException): undefined {
  if (error.code === 'ENOENT') return undefined;
  throw error;
}

function removeAll(): void {
  for (const temporary of temporaries) platform.load('new_stream', 'fs').rmSync(temporary, { force: true });
}
