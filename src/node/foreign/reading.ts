import { platform } from '#platform';
import type { Station } from '../shell';
import type { Foreign } from './watch';

/** A readable of any library. */
export type Readable = NodeJS.ReadableStream & Foreign;

/** Moves what a foreign readable gives to a station's output. It uses `.pipe()`, which every library has. */
export class Reading {
  /** The last item has been moved. */
  isOver = false;
  private held: (() => void) | undefined;
  private isLimited = true;
  private readonly funnel: NodeJS.WritableStream;

  constructor(
    private readonly station: Station,
    private readonly readable: Readable,
  ) {
    const { outbox, wake } = station;
    this.funnel = new platform.Duplex({
      ...{ readable: false },
      objectMode: true,
      // Node counts items here, however large they are.
      highWaterMark: 2,
      write: (item, _encoding, callback) => {
        outbox.put(item);
        wake();
        if ((outbox.hasRoom() && outbox.size < station.quota) || !this.isLimited) callback();
        else this.held = callback;
      },
      final: (callback) => {
        this.isOver = true;
        wake();
        callback();
      },
    });
    // Some libraries pass their error on to the destination. It is heard at its source.
    this.funnel.on('error', () => {});
    readable.pipe(this.funnel);
  }

  /** The readable has given items that are not in the outbox yet. */
  get isBusy(): boolean {
    const { readableLength = 0 } = this.readable as { readableLength?: number };
    return !this.isOver && (readableLength > 0 || this.held !== undefined);
  }

  work(): void {
    if (this.station.outbox.hasRoom()) this.release();
  }

  /** The readable has failed: takes what it had put out before. */
  salvage(): void {
    this.forget();
    this.isLimited = false;
    this.release();
    const { readable } = this;
    // Asking a stream that is not destroyed could make it produce more.
    if (!readable.destroyed || !readable._readableState || !readable.read) return;
    for (let item = readable.read(); item !== null; item = readable.read()) this.station.outbox.put(item);
  }

  forget(): void {
    this.readable.unpipe?.(this.funnel);
  }

  private release(): void {
    const { held } = this;
    this.held = undefined;
    held?.();
  }
}
