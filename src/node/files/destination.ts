import { platform } from '#platform';
import { fault } from '../../core/errors';
import type { Station } from '../shell';
import { Replacement } from './atomic';
import { checkNotRead, claimForWriting } from './same-file';
import { checkSoleWrite, planWrite } from './second-write';
import { call, close, open, type OpenSettings } from './system';

/** How a file is written. */
export interface WriteSettings extends OpenSettings {
  /** Creates missing folders. */
  mkdir?: boolean;
  /** Has the system write the file to the disk before it is closed. */
  flush?: boolean;
  /** Bytes that may wait for the disk. */
  highWaterMark?: number;
}

/** A file that is being written. Nothing is touched before the first write or a clean end. */
export class Destination {
  private fd: number | undefined;
  private replacement: Replacement | undefined;
  private position: number | null;

  constructor(
    private readonly station: Station,
    readonly path: string,
    private readonly settings: WriteSettings & { isAppending: boolean; isAtomic: boolean },
  ) {
    this.position = settings.start ?? null;
    // Whoever gives one of these steers the file by hand, and may well share it.
    const isSteered = (settings.fd ?? settings.fs ?? settings.flags ?? settings.start) !== undefined;
    if (!isSteered) planWrite(station, path, settings.isAppending && !settings.isAtomic);
  }

  /** The bytes go to Node's own `fs`, which keeps none of them. */
  get isNative(): boolean {
    return !this.settings.fs;
  }

  /** It writes a temporary file, which `commit` puts in the place of the old one. */
  get isReplacing(): boolean {
    return this.replacement !== undefined;
  }

  async write(bytes: Uint8Array): Promise<void> {
    const fd = this.fd ?? (await this.open());
    for (let offset = 0; offset < bytes.length && !this.station.stream.destroyed;) {
      const left = bytes.length - offset;
      const length = await this.writeSome(fd, bytes.subarray(offset));
      if (!(length > 0)) {
        const problem = `the system took none of the ${left} bytes that remain for '${this.path}'.`;
        throw fault('ERR_SHORT_WRITE', 'new_stream', `${problem} Check the disk and its free space.`);
      }
      offset += length;
      if (this.position !== null) this.position += length;
    }
  }

  /** Closes the file after the last write. An atomic one is then ready for `commit`. */
  async close(): Promise<void> {
    const fd = this.fd ?? (await this.open());
    // Without the sync, a crash soon after the rename could leave neither the old content nor the new.
    if (this.settings.flush || this.replacement) await call(this.settings, 'fsync', fd);
    this.fd = undefined;
    await close(fd, this.settings);
  }

  async commit(): Promise<void> {
    await this.replacement?.commit();
  }

  async abort(): Promise<void> {
    if (this.fd !== undefined) await close(this.fd, this.settings).catch(() => {});
    this.fd = undefined;
    await this.replacement?.discard();
  }

  private writeSome(fd: number, bytes: Uint8Array): Promise<number> {
    const { settings, position } = this;
    // As in Node, a replaced `fs` may bring either function.
    if (settings.fs && !('write' in settings.fs)) return call(settings, 'writev', fd, [bytes], position);
    return call(settings, 'write', fd, bytes, 0, bytes.length, position);
  }

  private async open(): Promise<number> {
    const { station, path, settings } = this;
    const { fd: given, isAppending } = settings;
    if (!settings.isAtomic)
      await checkNotRead(station, typeof given === 'object' ? (given?.fd ?? path) : (given ?? path), path);
    await checkSoleWrite(station);
    if (settings.mkdir)
      await call(settings, 'mkdir', platform.load('new_stream', 'path').dirname(path), { recursive: true });
    this.replacement = settings.isAtomic ? await Replacement.of(path, settings) : undefined;
    // A run that was aborted in the meantime must not cost the old file.
    if (station.stream.destroyed) throw station.failure?.error;
    if (this.replacement) await this.replacement.open(isAppending, (fd) => (this.fd = fd));
    else this.fd = await open(path, settings, isAppending ? 'a' : 'w');
    await claimForWriting(station, this.fd as number);
    return this.fd as number;
  }
}
