import { platform } from '#platform';
import type { BigIntStats } from 'node:fs';
import { fault, reword } from '../../core/errors';
import type { Channel } from './channel';
import { beside, Draft } from './draft';
import { endLastLine } from './line-end';
import { call, codeOf, look, type OpenSettings } from './system';
import { forgetTemporary, noteTemporary } from './temporaries';
import { inTurn } from './turns';
import { Basis, isFollowed, noteFound, notePut, versionOf } from './versions';
import type { Waits } from './waits';

/** What the disk says when it has lost something. Other errors mean that a folder cannot be synced here. */
const LOSSES = ['EIO', 'ENOSPC', 'EDQUOT'];

/**
 * Puts a new file in the place of another. An append starts from a copy. If other atomic writes of this process come
 * between, it starts again at its commit, so that it holds up nobody while it waits for its items or for its run.
 */
export class Replacement {
  private draft: Draft | undefined;
  private basis: Basis | undefined;
  /** How much of the draft is the old content. */
  private copied = 0;

  /** `target` is a real path. `model` is the file of the `preserve` setting. */
  constructor(
    private readonly target: string,
    private readonly model: BigIntStats | undefined,
    private readonly settings: OpenSettings & { isAppending: boolean; lineEnd?: Uint8Array },
    private readonly waits: Waits,
  ) {}

  /** The temporary file. */
  get path(): string {
    return (this.draft as Draft).path;
  }

  /** Creates and opens the temporary file. It is the caller's to close from the call of `opened` on. */
  async open(old: BigIntStats | undefined, opened: (channel: Channel) => void): Promise<void> {
    const { target, settings } = this;
    if (!settings.isAppending) return opened(await this.newDraft(old).open());
    await inTurn(target, async () => {
      const found = await look(settings, 'stat', target);
      this.basis = new Basis(target, versionOf(found));
      const draft = this.newDraft(found);
      const channel = await draft.open();
      opened(channel);
      if (found) this.copied = await draft.copy(channel, target);
    });
  }

  /** So many bytes were added to end the last of the old lines. */
  noteLineEnd(length: number): void {
    this.copied += length;
  }

  seal(channel: Channel): Promise<void> {
    return (this.draft as Draft).seal(channel);
  }

  /** Renames the sealed file. `hasAdded` tells whether any item has brought bytes. */
  async commit(hasAdded: boolean): Promise<void> {
    const { target, settings, basis } = this;
    await inTurn(target, async () => {
      const found = isFollowed(target) ? await look(settings, 'stat', target) : undefined;
      const version = versionOf(found);
      noteFound(target, version);
      if (!basis) return this.rename();
      if (basis.isDisturbed) throw this.changed();
      if (version !== basis.version) await this.startAgain(found, hasAdded);
      await this.renameOver(version);
    });
    await this.discard();
    await this.syncFolder();
  }

  async discard(): Promise<void> {
    const { basis, draft } = this;
    this.basis = this.draft = undefined;
    basis?.release();
    await draft?.remove();
  }

  private newDraft(old: BigIntStats | undefined): Draft {
    return (this.draft = new Draft(this.target, old, this.model, this.settings, this.waits));
  }

  private async startAgain(old: BigIntStats | undefined, hasAdded: boolean): Promise<void> {
    const { target, settings } = this;
    const first = this.draft as Draft;
    const draft = this.newDraft(old);
    let channel: Channel | undefined;
    try {
      channel = await draft.open();
      await draft.copy(channel, target);
      if (settings.lineEnd && hasAdded) await endLastLine(channel, draft.path, settings.lineEnd, settings);
      await draft.copy(channel, first.path, this.copied);
      await draft.seal(channel);
    } finally {
      await first.remove();
      await channel?.close();
    }
  }

  /** Of two processes that have started from one version, only one may get between its last look and its rename. */
  private async renameOver(version: string): Promise<void> {
    const { target, settings } = this;
    const lock = beside(target, `${version}.lock`);
    const fd = await call<number>(settings, 'open', lock, 'wx', 0o600).catch((error) => {
      throw codeOf(error) === 'EEXIST' ? this.changed(` If none is at work, remove '${lock}'.`) : error;
    });
    noteTemporary(lock);
    try {
      await call(settings, 'close', fd);
      if (versionOf(await look(settings, 'stat', target)) !== version) throw this.changed();
      await this.rename();
    } finally {
      await call(settings, 'unlink', lock).catch(() => {});
      forgetTemporary(lock);
    }
  }

  private async rename(): Promise<void> {
    const draft = this.draft as Draft;
    this.waits.check();
    await draft.rename();
    this.draft = undefined;
    notePut(this.target, draft.version);
  }

  /** Until then, a crash could bring the old file back. */
  private async syncFolder(): Promise<void> {
    const { target, settings } = this;
    try {
      const fd = await call<number>(
        settings,
        'open',
        platform.load('new_stream', 'path').dirname(target),
        'r',
        0o666,
      );
      await call(settings, 'fsync', fd).finally(() => call(settings, 'close', fd));
    } catch (error) {
      if (!LOSSES.includes(codeOf(error))) return;
      const note = `'${target}' was replaced, but its folder could not be synced`;
      reword(error as Error, `${(error as Error).message}. ${note}`);
      throw error;
    }
  }

  private changed(more = ''): Error {
    const problem = `another writer changed '${this.target}' during an atomic append, which has added nothing.`;
    return fault('ERR_FILE_CHANGED', 'new_stream', `${problem} Run it again, or leave out 'atomic'.${more}`);
  }
}
