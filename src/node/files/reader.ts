import { platform } from '#platform';
import type { BigIntStats } from 'node:fs';
import { fail, Loan, type Station, type Worker } from '../shell';
import { ChunkSize } from './chunk-size';
import { claimForReading } from './same-file';
import { call, close, explained, open, type OpenSettings } from './system';

/** How a file is read. */
export interface ReadSettings extends OpenSettings {
  /** The last byte to read. */
  end?: number;
  /** The size of a read. */
  highWaterMark?: number;
}

/** For a file whose size is not known, such as a FIFO or one under /proc. */
const BLIND_SIZE = 64 * 1024;

/** Reads a file in chunks. */
export class FileReader implements Worker {
  /** How many bytes there are to read, once that is known. */
  total: number | undefined;
  private fd: number | undefined;
  private count = 0;
  private job: Promise<void> | undefined;
  private phase: 'new' | 'open' | 'read' | 'closed' = 'new';
  /** Chunks that only file writes have seen. Fresh memory would add a quarter to the time of a copy. */
  private spares: Buffer[] = [];
  private readonly chunkSize = new ChunkSize();

  constructor(
    private readonly station: Station,
    private readonly path: string,
    private readonly settings: ReadSettings,
  ) {}

  work(): boolean {
    const { station, phase } = this;
    if (this.job) {
      // A read on a FIFO or a terminal may never return, so the end does not wait for it.
      if (!station.isStopped || phase !== 'open' || this.total !== undefined) return false;
      void this.abort();
      return true;
    }
    if (phase === 'new') this.start(this.open());
    else if (phase === 'closed') return true;
    else if (phase === 'read' || station.isStopped) this.start(this.close());
    else if (station.outbox.size === 0 && station.outbox.hasRoom()) this.start(this.read());
    return false;
  }

  async abort(): Promise<void> {
    await this.job;
    await this.close().catch(() => {});
  }

  private start(job: Promise<void>): void {
    const { station } = this;
    this.job = job.then(
      () => ((this.job = undefined), station.wake()),
      (error) => void (station.isDone || fail(station, explained(error, 'read', this.path))),
    );
  }

  private async open(): Promise<void> {
    const { path, settings } = this;
    const { start = 0, end = Infinity } = settings;
    this.fd = await open(path, settings, 'r');
    // The descriptor of a replaced `open` may mean nothing to the real `fstat`.
    const stats = await call<BigIntStats>(settings, 'fstat', this.fd, { bigint: true }).catch(
      () => undefined,
    );
    if (stats) claimForReading(this.station, stats, path);
    if (stats?.isFile() && stats.size > 0)
      this.total = Math.max(0, Math.min(Number(stats.size), end + 1) - start);
    this.phase = 'open';
  }

  private async read(): Promise<void> {
    const { settings, count, total } = this;
    const { start, end = Infinity } = settings;
    const { outbox } = this.station;
    const chunkSize = settings.highWaterMark || this.chunkSize.next(platform.now());
    const likely = total !== undefined && count < total ? total - count : BLIND_SIZE;
    const size = Math.min(chunkSize, likely, end + 1 - (start ?? 0) - count);
    const spare = this.spares.pop();
    const buffer = spare?.length === size ? spare : platform.Buffer.allocUnsafeSlow(size);
    const position = start === undefined ? null : start + count;
    const length = size && (await call<number>(settings, 'read', this.fd, buffer, 0, size, position));
    this.count += length;
    this.chunkSize.lastReadAt = platform.now();
    if (length === 0) this.phase = 'read';
    else if (length < size) outbox.put(platform.Buffer.from(buffer.subarray(0, length)));
    else {
      outbox.put(buffer);
      if (!settings.fs) outbox.keepLoans([new Loan(() => this.takeBack(buffer))]);
    }
  }

  private takeBack(buffer: Buffer): void {
    this.chunkSize.isCopied = true;
    if (this.fd !== undefined) this.spares.push(buffer);
  }

  private async close(): Promise<void> {
    const { fd } = this;
    this.fd = undefined;
    this.spares = [];
    if (fd !== undefined) await close(fd, this.settings);
    this.phase = 'closed';
  }
}
