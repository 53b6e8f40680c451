import { platform } from '#platform';
import type { BigIntStats } from 'node:fs';
import type { Station } from '../shell';
import { Replacement } from './atomic';
import { preserve, safeMode } from './attributes';
import { statsOf, type Channel } from './channel';
import { isGiven, openGiven, openToWrite } from './opening';
import { locate, namesFolder, realPath, type Place } from './place';
import { announceOpening, checkNotRead, checkSoleWrite, claimForWriting } from './same-file';
import { call, codeOf, EXACT, explained, type OpenSettings } from './system';
import type { Waits } from './waits';

/** How a file is written. */
export interface WriteSettings extends OpenSettings {
  /** Creates missing folders. */
  mkdir?: boolean;
  /** Has the system write the file to the disk before it is closed. */
  flush?: boolean;
  /** Gives the file the mode and the times of this one. */
  preserve?: string | URL;
  /** Bytes that may wait for the disk. */
  highWaterMark?: number;
}

/** The settings of a write, with what its hints ask for. */
export interface Manner extends WriteSettings {
  isAppending: boolean;
  isAtomic: boolean;
  preserve?: string;
  /** For an append of lines: what the old content has to end in. */
  lineEnd?: Uint8Array;
}

/** Decides what a write goes to, the file itself or one that will replace it, and opens and finishes that. */
export class Output {
  /** What is open now. */
  channel: Channel | undefined;
  replacement: Replacement | undefined;
  private model: BigIntStats | undefined;
  private readonly earlyModel: Promise<BigIntStats | undefined> | undefined;

  constructor(
    private readonly station: Station,
    private readonly path: string,
    private readonly manner: Manner,
    private readonly waits: Waits,
  ) {
    // By the first item, a read has changed the time of access.
    if (manner.preserve) this.earlyModel = this.lookAtModel().catch(() => undefined);
  }

  /** `onFifo` is called before a wait that depends on another process. */
  async open(onFifo: () => void): Promise<void> {
    const { station, path, manner, waits } = this;
    // A write by hand may come before the `.pipe()` that completes the chain.
    await Promise.resolve();
    const mayCreate = announceOpening(station);
    if (!mayCreate) await checkSoleWrite(station);
    if (isGiven(manner)) this.channel = await openGiven(manner, 'write', waits);
    if (manner.preserve) this.model = (await this.earlyModel) ?? (await this.lookAtModel());
    if (this.channel) await checkNotRead(station, this.channel.stats, path);
    else {
      if (manner.mkdir)
        await call(manner, 'mkdir', platform.load('new_stream', 'path').dirname(path), { recursive: true });
      await this.openPath(onFifo);
    }
    if (!this.replacement) claimForWriting(station, this.channel?.stats);
  }

  /** After the last write, while the file is open. */
  async seal(channel: Channel): Promise<void> {
    const { manner, model, replacement } = this;
    if (replacement) return replacement.seal(channel);
    const { fd, stats } = channel;
    if (model && stats?.isFile()) await preserve(fd, model, manner);
    // A pipe or a terminal has no disk to wait for.
    if (manner.flush && (!stats || stats.isFile() || stats.isBlockDevice())) await call(manner, 'fsync', fd);
  }

  /** Whether `seal` has anything to do. */
  get needsSeal(): boolean {
    return Boolean(this.replacement ?? this.model ?? this.manner.flush);
  }

  private async openPath(onFifo: () => void): Promise<void> {
    const { station, path, manner, waits, model } = this;
    const flags = manner.flags ?? (manner.isAppending ? 'a' : 'w');
    const settings = model ? { ...manner, mode: safeMode(model) } : manner;
    // A run that was aborted in the meantime must not cost the old file.
    const open = (how: string | number, place?: Place) => (
      waits.check(),
      openToWrite(path, how, place, settings, waits)
    );
    // A file that is made now is no pipe, and nobody reads it, so there is nothing to look at.
    if (!manner.isAtomic && !manner.fs && manner.flags === undefined)
      this.channel = await open(`${flags}x`).catch(unlessInTheWay);
    if (this.channel) return;
    // Also if it has looked before: a later write may have made the file since.
    await checkSoleWrite(station);
    const place = await (manner.isAtomic ? locate(path, manner) : locate(path, {}).catch(() => undefined));
    if (place && manner.isAtomic && isReplaceable(place)) {
      this.replacement = new Replacement(await realPath(place.path, manner), model, manner, waits);
      waits.check();
      return this.replacement.open(place.stats, (channel) => (this.channel = channel));
    }
    await checkNotRead(station, place?.stats, path);
    if (place?.stats?.isFIFO()) onFifo();
    if (place?.descriptor === 1 || place?.descriptor === 2) this.model = undefined;
    const { fd } = (this.channel = await open(flags, place));
    const stats = this.model && (await statsOf(fd, manner));
    // The copy of a private file must not lie open while it is written.
    if (model && stats?.isFile() && Number(stats.mode & ~model.mode) & 0o077)
      await call(manner, 'fchmod', fd, safeMode(model) | 0o200);
  }

  private lookAtModel(): Promise<BigIntStats> {
    const { manner } = this;
    return call<BigIntStats>(manner, 'stat', manner.preserve, EXACT).catch((error) =>
      Promise.reject(explained(error, 'read', manner.preserve as string, "The setting 'preserve'")),
    );
  }
}

/** A device, a FIFO, a folder and a file that is open under a number are left to a plain write. */
function isReplaceable({ path, stats, isOpenFile }: Place): boolean {
  return !isOpenFile && !namesFolder(path) && (!stats || stats.isFile());
}

function unlessInTheWay(error: unknown): undefined {
  if (codeOf(error) === 'EEXIST') return undefined;
  throw error;
}
