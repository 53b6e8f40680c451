import { platform } from '#platform';
import { fail, Loan, type Station, type Worker } from '../shell';
import type { Channel } from './channel';
import { ChunkSize } from './chunk-size';
import { isGiven, openToRead } from './opening';
import { claimForReading } from './same-file';
import { explained, type OpenSettings } from './system';
import { CANCELLED, Waits } from './waits';

/** How a file is read. */
export interface ReadSettings extends OpenSettings {
  /** The last byte to read. */
  end?: number;
  /** The size of a read. */
  highWaterMark?: number;
}

/** For a file whose size is not known, such as a FIFO or one under /proc. */
const BLIND_SIZE = 64 * 1024;
/** To close a file that was deleted meanwhile is to free its blocks, which takes no time up to this size. */
const SMALL = 256 * 1024;

/** Reads a file in chunks. */
export class FileReader implements Worker {
  /** How many bytes there are to read, once that is known. */
  total: number | undefined;
  bytesRead = 0;
  private channel: Channel | undefined;
  private job: Promise<void> | undefined;
  private phase: 'new' | 'open' | 'read' | 'closed' = 'new';
  /** Chunks that only file writes have seen. Fresh memory would add a quarter to the time of a copy. */
  private spares: Buffer[] = [];
  private readonly chunkSize = new ChunkSize();
  private readonly waits = new Waits();

  constructor(
    private readonly station: Station,
    private readonly path: string,
    private readonly settings: ReadSettings,
  ) {}

  /** The descriptor, while the file is open. */
  get fd(): number | null {
    return this.channel?.fd ?? null;
  }

  work(): boolean {
    const { station, phase } = this;
    if (station.isStopped) this.waits.cancel();
    if (this.job) return false;
    if (phase === 'new') this.start(this.open());
    else if (phase === 'closed') return true;
    else if (phase === 'read' || station.isStopped) this.start(this.close());
    else if (station.outbox.size === 0 && station.outbox.hasRoom()) this.start(this.read());
    return false;
  }

  async abort(): Promise<void> {
    this.waits.cancel();
    await this.job;
    await this.close().catch(() => {});
  }

  private start(job: Promise<void>): void {
    const { station } = this;
    const goOn = () => ((this.job = undefined), station.wake());
    this.job = job.then(goOn, (error) => {
      if (error !== CANCELLED)
        return void (station.isDone || fail(station, explained(error, 'read', this.path)));
      this.phase = 'read';
      goOn();
    });
  }

  private async open(): Promise<void> {
    const { path, settings } = this;
    const { start = 0, end = Infinity } = settings;
    const { stats } = (this.channel = await openToRead(path, settings, this.waits));
    if (stats) claimForReading(this.station, stats, path);
    if (stats?.isFile() && stats.size > 0)
      this.total = Math.max(0, Math.min(Number(stats.size), end + 1) - start);
    this.phase = 'open';
  }

  private async read(): Promise<void> {
    const { settings, bytesRead: count, total } = this;
    const { start, end = Infinity } = settings;
    const { outbox } = this.station;
    const chunkSize = settings.highWaterMark || this.chunkSize.next(platform.now());
    const likely = total !== undefined && count < total ? total - count : BLIND_SIZE;
    const size = Math.min(chunkSize, likely, end + 1 - (start ?? 0) - count);
    const spare = this.spares.pop();
    const buffer = spare?.length === size ? spare : platform.Buffer.allocUnsafeSlow(size);
    const position = start === undefined ? null : start + count;
    const length = size && (await (this.channel as Channel).read(buffer, position));
    this.bytesRead += length;
    this.chunkSize.lastReadAt = platform.now();
    if (length === 0) this.phase = 'read';
    else if (length < size) {
      outbox.put(platform.Buffer.from(buffer.subarray(0, length)));
      if (!settings.fs) this.spares.push(buffer);
    } else {
      outbox.put(buffer);
      if (!settings.fs) outbox.keepLoans([new Loan(() => this.takeBack(buffer))]);
    }
    if (count === 0 && length === total) this.closeIfWhole();
  }

  /** For a small file, the read that finds the end and the closing would be half of its trips to the thread pool. */
  private closeIfWhole(): void {
    const { settings, channel, bytesRead } = this;
    if (!channel || bytesRead > SMALL || settings.fs || isGiven(settings)) return;
    const fs = platform.load('new_stream', 'fs');
    if (fs.fstatSync(channel.fd).size !== bytesRead) return;
    this.channel = undefined;
    fs.closeSync(channel.fd);
    this.phase = 'closed';
  }

  private takeBack(buffer: Buffer): void {
    this.chunkSize.isCopied = true;
    if (this.channel) this.spares.push(buffer);
  }

  private async close(): Promise<void> {
    const { channel } = this;
    this.channel = undefined;
    this.spares = [];
    await channel?.close();
    this.phase = 'closed';
  }
}
