import { platform } from '#platform';
import type { BigIntStats, FSWatcher } from 'node:fs';
import { fault } from '../../core/errors';
import { claimForReading } from '../files/same-file';
import { call, identityOf } from '../files/system';
import type { Station } from '../shell';
import type { Tail, TailSettings } from './tail';

/** Milliseconds between two looks. Events only make it quicker: network disks and links give none. */
const INTERVAL = 100;
/** Looks without permission after which the wait is no longer silent. */
const NOTICE = 20;

/** Opens each file that comes to stand at a path. It does not wait for a slow reader, who would miss one. */
export class Lookout {
  /** The files that are open, oldest first. */
  readonly tails: Tail[] = [];
  /** Something may have changed since this was last reset. */
  hasNews = false;
  failure: unknown;
  private job: Promise<void> | undefined;
  private isDue = false;
  private refusals = 0;
  private isFirstLook = true;
  private isClosed = false;
  private watcher: FSWatcher | undefined;
  private cancelTimer = () => {};

  constructor(
    private readonly station: Station,
    private readonly path: string,
    private readonly settings: TailSettings,
    private readonly tailOf: (fd: number, identity: string | undefined, start: number) => Tail,
  ) {
    this.watch();
    this.look();
  }

  /** Closes a file that has no more to give. */
  async drop(tail: Tail): Promise<void> {
    this.tails.splice(this.tails.indexOf(tail), 1);
    await call(this.settings, 'close', tail.fd);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.cancelTimer();
    this.watcher?.close();
    await this.job;
    await Promise.allSettled([...this.tails].map((tail) => this.drop(tail)));
  }

  private watch(): void {
    const { basename, dirname } = platform.load('new_stream', 'path');
    const own = basename(this.path);
    try {
      this.watcher = platform
        .load('new_stream', 'fs')
        .watch(dirname(this.path), (_event, name) => void (name === own && this.look()))
        .on('error', () => {});
    } catch {
      // The folder is yet to make, or the system has no watch to spare.
    }
  }

  private readonly look = (): void => {
    this.isDue = this.job !== undefined;
    if (this.isDue || this.isClosed || this.failure) return;
    this.cancelTimer();
    this.job = this.openIfNew()
      .catch((error: NodeJS.ErrnoException) => this.onError(error))
      .then(() => {
        this.job = undefined;
        this.isFirstLook = false;
        this.hasNews = true;
        this.station.wake();
        if (this.isDue) this.look();
        else if (!this.isClosed) this.cancelTimer = platform.after(INTERVAL, this.look);
      });
  };

  private async openIfNew(): Promise<void> {
    const { station, path, settings } = this;
    const isKnown = (stats: BigIntStats) => this.tails.some(({ identity }) => identity === identityOf(stats));
    const seen = await call<BigIntStats>(settings, 'stat', path, { bigint: true });
    if (!seen.isFile()) {
      const problem = `'follow' needs a regular file, but this is ${seen.isDirectory() ? 'a folder' : 'a pipe or a device'}.`;
      throw fault('ERR_BAD_ARGUMENT', station.traits.name, `${problem} Give a file, or leave out 'follow'.`);
    }
    if (isKnown(seen)) return;
    const fd = await call<number>(settings, 'open', path, settings.flags ?? 'r', settings.mode ?? 0o666);
    let isKept = false;
    try {
      const stats = await call<BigIntStats>(settings, 'fstat', fd, { bigint: true });
      if (isKnown(stats)) return;
      claimForReading(station, stats, path);
      this.tails.push(this.tailOf(fd, identityOf(stats), this.isFirstLook ? (settings.start ?? 0) : 0));
      isKept = true;
      this.refusals = 0;
    } finally {
      if (!isKept) await call(settings, 'close', fd);
    }
  }

  private onError(error: NodeJS.ErrnoException): void {
    // A rotation may create the new file first and give it its owner after.
    const isPassing = error.code === 'ENOENT' || (error.code === 'EACCES' && !this.isFirstLook);
    if (!isPassing) this.failure = error;
    else if (this.isFirstLook)
      platform.warn(`${this.station.traits.name} waits for the file, which does not exist yet.`);
    else if (error.code === 'EACCES' && ++this.refusals === NOTICE)
      platform.warn(`${this.station.traits.name} waits for the permission to open the new file.`);
  }
}
