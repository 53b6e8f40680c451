import { platform } from '#platform';
import type { BigIntStats } from 'node:fs';
import { fault } from '../../core/errors';
import { directly, SHORT } from './direct';
import { call, close, codeOf, type Fs, type OpenSettings } from './system';
import type { Waits } from './waits';

/** An open file, device or pipe. */
export interface Channel {
  readonly fd: number;
  /** What it was when it was opened, if that can be known. */
  readonly stats: BigIntStats | undefined;
  /** Gives how many bytes came, which is 0 at the end. */
  read(buffer: Buffer, position: number | null): Promise<number>;
  /** Gives how many bytes it took. */
  write(bytes: Uint8Array, position: number | null): Promise<number>;
  close(): Promise<void>;
}

/** A descriptor that the thread pool works on. */
export class FileChannel implements Channel {
  /** A call to a device that may never return. */
  private pending: Promise<unknown> | undefined;
  /** The bytes that it has been asked to read or write. */
  private asked = 0;

  constructor(
    readonly fd: number,
    readonly stats: BigIntStats | undefined,
    private readonly settings: OpenSettings,
    private readonly waits: Waits,
    /** A regular file on a local disk, whose writes end in the system's cache. */
    private readonly isNear = false,
  ) {}

  read(buffer: Buffer, position: number | null): Promise<number> {
    const { fd, settings } = this;
    const direct = this.ifShort(buffer.length, (fs) => fs.readSync(fd, buffer, 0, buffer.length, position));
    return direct ?? this.transfer(() => call(settings, 'read', fd, buffer, 0, buffer.length, position));
  }

  write(bytes: Uint8Array, position: number | null): Promise<number> {
    const { fd, settings } = this;
    const direct = this.ifShort(bytes.length, (fs) => fs.writeSync(fd, bytes, 0, bytes.length, position));
    if (direct) return direct;
    // As in Node, a replaced `fs` may bring either function.
    return this.transfer(() =>
      settings.fs && !('write' in settings.fs) && 'writev' in settings.fs
        ? call(settings, 'writev', fd, [bytes], position)
        : call(settings, 'write', fd, bytes, 0, bytes.length, position),
    );
  }

  async close(): Promise<void> {
    const closeNow = () => close(this.fd, this.settings);
    if (!this.pending) return this.ifShort(0, (fs) => fs.closeSync(this.fd)) ?? closeNow();
    void this.pending.then(closeNow, closeNow).catch(() => {});
  }

  private ifShort<T>(length: number, call: (fs: Fs) => T): Promise<T> | undefined {
    this.asked += length;
    return this.isNear && this.asked <= SHORT ? directly(call) : undefined;
  }

  private transfer(attempt: () => Promise<number>): Promise<number> {
    const { stats, waits } = this;
    if (!stats || stats.isFile()) return attempt();
    const leavable = () =>
      waits.for<number>((resolve, reject) => {
        const pending = (this.pending = attempt());
        void pending.finally(() => (this.pending = undefined)).then(resolve, reject);
      });
    return waits.retrying(leavable, (error) => codeOf(error) === 'EAGAIN');
  }
}

/** Writes all the bytes, and reports each part that was taken. `at` gives the position for the next. */
export async function writeAll(
  channel: Channel,
  path: string,
  bytes: Uint8Array,
  onTaken?: (length: number) => void,
  at?: () => number | null,
): Promise<void> {
  for (let rest = bytes; rest.length > 0;) {
    const length = await channel.write(rest, at?.() ?? null);
    if (!(length > 0)) {
      const problem = `the system took none of the ${rest.length} bytes that remain for '${path}'.`;
      throw fault('ERR_SHORT_WRITE', 'new_stream', `${problem} Check the disk and its free space.`);
    }
    onTaken?.(length);
    rest = rest.subarray(length);
  }
}

/** What an open file is. Its inode is in memory, so a trip to the thread pool would be most of the cost. */
export function statsOf(
  fd: number,
  settings: OpenSettings,
): BigIntStats | undefined | Promise<BigIntStats | undefined> {
  // The descriptor of a replaced `open` may mean nothing to the real `fstat`.
  if (settings.fs) return call<BigIntStats>(settings, 'fstat', fd, { bigint: true }).catch(() => undefined);
  try {
    return platform.load('new_stream', 'fs').fstatSync(fd, { bigint: true });
  } catch {
    return undefined;
  }
}
