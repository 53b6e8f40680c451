import { platform } from '#platform';
import type { BigIntStats } from 'node:fs';
import { inherit, preserve, safeMode } from './attributes';
import { FileChannel, statsOf, writeAll, type Channel } from './channel';
import { call, type OpenSettings } from './system';
import { forgetTemporary, noteTemporary } from './temporaries';
import { versionOf } from './versions';
import type { Waits } from './waits';

const COPY_SIZE = 1024 * 1024;

/** The path of a hidden file beside another. The name is cut, since the other's may be as long as names can be. */
export function beside(path: string, ending: string): string {
  const { basename, dirname, join } = platform.load('new_stream', 'path');
  return join(dirname(path), `.${basename(path).slice(0, 50)}.${ending}`);
}

/** A temporary file beside the one that it is meant to replace. */
export class Draft {
  readonly path: string;
  /** Known once it is sealed. */
  version = '';

  /** `old` is the file that it replaces, and `model` that of the `preserve` setting. */
  constructor(
    private readonly target: string,
    private readonly old: BigIntStats | undefined,
    private readonly model: BigIntStats | undefined,
    private readonly settings: OpenSettings,
    private readonly waits: Waits,
  ) {
    this.path = beside(target, `${Math.random().toString(36).slice(2, 12)}.tmp`);
  }

  /** Creates the file. Whoever calls this closes it. */
  async open(): Promise<Channel> {
    const { path, settings } = this;
    const model = this.model ?? this.old;
    noteTemporary(path);
    const fd = await call<number>(
      settings,
      'open',
      path,
      'ax',
      model ? safeMode(model) : (settings.mode ?? 0o666),
    );
    return new FileChannel(fd, await statsOf(fd, settings), settings, this.waits);
  }

  /** Adds what another file holds from `start` on, and gives how much that was. */
  async copy(channel: Channel, from: string, start = 0): Promise<number> {
    const { settings } = this;
    const fd = await call<number>(settings, 'open', from, 'r', 0o666);
    try {
      const buffer = platform.Buffer.allocUnsafeSlow(COPY_SIZE);
      for (let count = 0; ;) {
        this.waits.check();
        const length = await call<number>(settings, 'read', fd, buffer, 0, COPY_SIZE, start + count);
        if (length === 0) return count;
        await writeAll(channel, this.target, buffer.subarray(0, length));
        count += length;
      }
    } finally {
      await call(settings, 'close', fd);
    }
  }

  /** After the last write. Without the sync, a crash soon after the rename could leave neither old nor new content. */
  async seal({ fd }: Channel): Promise<void> {
    const { old, model, settings } = this;
    if (old) await inherit(fd, { ...old, mode: (model ?? old).mode }, settings);
    if (model) await preserve(fd, model, settings);
    await call(settings, 'fsync', fd);
    this.version = versionOf(await statsOf(fd, settings));
  }

  async rename(): Promise<void> {
    await call(this.settings, 'rename', this.path, this.target);
    forgetTemporary(this.path);
  }

  async remove(): Promise<void> {
    await call(this.settings, 'unlink', this.path).catch(() => {});
    forgetTemporary(this.path);
  }
}
