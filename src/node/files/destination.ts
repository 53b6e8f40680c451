import { fault } from '../../core/errors';
import type { Station } from '../shell';
import { writeAll, type Channel } from './channel';
import { moment, type Plan } from './ledger';
import { endLastLine } from './line-end';
import { isGiven, openToWrite } from './opening';
import { Output, type Manner } from './output';
import { planWrite } from './same-file';
import { Slot } from './slots';
import { bitsOf, call, codeOf, constants, identityOf } from './system';
import { Waits } from './waits';

export type { WriteSettings } from './output';

/** What is kept of a file that was closed to free its descriptor. */
interface Bookmark {
  identity: string | undefined;
  /** Its mode, if that had to be changed so that it can be opened again. */
  mode?: number;
  error?: unknown;
}

/** A file that is being written. Nothing is touched before the first write or a clean end. */
export class Destination {
  bytesWritten = 0;
  private readonly waits = new Waits();
  private readonly output: Output;
  private readonly plan: Plan | undefined;
  private position: number | null;
  private slot: Slot | undefined;
  private bookmark: Bookmark | undefined;

  constructor(
    station: Station,
    readonly path: string,
    private readonly manner: Manner,
  ) {
    this.position = manner.start ?? null;
    this.output = new Output(station, path, manner, this.waits);
    // Whoever gives one of these steers the file by hand, and may well share it.
    const isSteered = (manner.fd ?? manner.fs ?? manner.flags ?? manner.start) !== undefined;
    if (!isSteered) this.plan = planWrite(station, path, manner.isAppending, manner.isAtomic);
  }

  /** The bytes go to Node's own `fs`, which keeps none of them. */
  get isNative(): boolean {
    return !this.manner.fs;
  }

  /** It writes a temporary file, which `commit` puts in the place of the old one. */
  get isReplacing(): boolean {
    return this.output.replacement !== undefined;
  }

  /** From now on it gives up its descriptor when others need one, and opens the file again for its next write. */
  economize(): void {
    if (!this.slot && !isGiven(this.manner)) this.slot = new Slot(() => this.putAside());
  }

  /** Writes what `take` gives. It is called once the file is open, so that it gets all that has come until then. */
  async write(take: () => Uint8Array[]): Promise<void> {
    const { path, manner, output } = this;
    const channel = (!this.slot && output.channel) || (await this.open());
    for (const chunk of take()) {
      if (manner.lineEnd && this.bytesWritten === 0 && chunk.length > 0) {
        const length = await endLastLine(channel, output.replacement?.path ?? path, manner.lineEnd, manner);
        output.replacement?.noteLineEnd(length);
      }
      this.waits.check();
      await writeAll(channel, path, chunk, this.advance, () => this.position);
    }
    this.slot?.rest();
  }

  /** Closes the file after the last write. An atomic one is then synced, and ready for `commit`. */
  async close(): Promise<void> {
    const { output, manner } = this;
    if (this.slot) await this.slot.keep();
    const { bookmark } = this;
    const isComplete = bookmark && !output.channel && !output.needsSeal && !bookmark.mode && !bookmark.error;
    if (!isComplete) {
      const channel = (!this.slot && output.channel) || (await this.open());
      if (bookmark?.mode) await call(manner, 'fchmod', channel.fd, bookmark.mode & 0o7777);
      if (output.needsSeal) await output.seal(channel);
      output.channel = undefined;
      await channel.close();
    }
    this.slot?.release();
    // Among many targets, a second one for this file is a mistake also when it comes later.
    if (this.plan && !this.slot && !this.isReplacing) this.plan.ended = moment();
  }

  async commit(): Promise<void> {
    await this.slot?.take();
    if (this.plan) this.plan.isReplaced = true;
    await this.output.replacement?.commit(this.bytesWritten > 0);
    this.slot?.release();
    if (this.plan && !this.slot) this.plan.ended = moment();
  }

  /** Ends any wait for another process, and keeps what is under way from going on. */
  interrupt(): void {
    this.waits.cancel();
    if (this.plan) this.plan.ended = moment();
  }

  async abort(): Promise<void> {
    const { output } = this;
    await this.slot?.keep();
    const { channel } = output;
    output.channel = undefined;
    await channel?.close().catch(() => {});
    this.slot?.release();
    await output.replacement?.discard();
  }

  private readonly advance = (length: number): void => {
    this.bytesWritten += length;
    if (this.position !== null) this.position += length;
    this.waits.check();
  };

  private async open(): Promise<Channel> {
    const { output, waits } = this;
    for (;;) {
      if (this.slot) await this.slot.take();
      try {
        if (!output.channel)
          await (waits.check(), this.bookmark ? this.reopen() : output.open(this.leavePool));
        const channel = output.channel as Channel;
        if (!channel.stats?.isFile()) this.leavePool();
        return channel;
      } catch (error) {
        if (!/^E[MN]FILE$/.test(codeOf(error)) || !this.slot?.shrink()) throw error;
        if (!this.bookmark) await this.abort();
      }
    }
  }

  /** A pipe or a device would notice that it is closed, and may keep others waiting for ever. */
  private readonly leavePool = (): void => {
    this.slot?.release();
    this.slot = undefined;
  };

  private async putAside(): Promise<void> {
    const { output } = this;
    const channel = output.channel as Channel;
    const bookmark = (this.bookmark ??= { identity: identityOf(channel.stats) });
    const mode = Number(channel.stats?.mode);
    const note = (error: unknown) => void (bookmark.error ??= error);
    output.channel = undefined;
    if (!(mode & 0o200) && !bookmark.mode)
      await call(this.manner, 'fchmod', channel.fd, ((bookmark.mode = mode) & 0o7777) | 0o200).catch(note);
    await channel.close().catch(note);
  }

  private async reopen(): Promise<void> {
    const { output, manner } = this;
    const { identity, error } = this.bookmark as Bookmark;
    if (error) throw error;
    const { O_APPEND, O_SYNC, O_WRONLY } = constants();
    const first = bitsOf(manner.flags ?? (manner.isAppending || output.replacement ? 'a' : 'w')) ?? 0;
    if (!(first & O_APPEND)) this.position ??= this.bytesWritten;
    const path = output.replacement?.path ?? this.path;
    const opening = openToWrite(
      path,
      O_WRONLY | (first & (O_APPEND | O_SYNC)),
      undefined,
      manner,
      this.waits,
    );
    output.channel = await opening.catch((error) =>
      codeOf(error) === 'ENOENT' ? undefined : Promise.reject(error),
    );
    if (identityOf(output.channel?.stats) === identity) return;
    const problem = `'${path}' was removed or replaced while it was being written.`;
    throw fault('ERR_FILE_CHANGED', 'new_stream', `${problem} Leave it alone until the run has ended.`);
  }
}
