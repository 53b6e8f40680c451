import { platform } from '#platform';
import { fault } from '../../core/errors';
import { hasMethod } from '../../core/shapes';
import { show } from '../../core/show';
import type { Station } from '../shell';
import { fileBehind, writeWhole } from './stdout-file';
import { labelOf, type Foreign } from './watch';

/** A writable of any library. */
export type Writable = NodeJS.WritableStream & Foreign & { cork?(): void; uncork?(): void };

/** Strings for the process's output are joined up to this length, since each write is a call of the system. */
const JOINED = 64 * 1024;

/** Writes a station's input to a foreign writable, at its pace. */
export class Writing {
  /** The process's own output is never ended, so only its callbacks tell that it is flushed. */
  readonly isStdio: boolean;
  isEnded = false;
  private isFull = false;
  private unflushed = 0;

  /** With `passesOn`, each item also goes to the station's output. */
  constructor(
    private readonly station: Station,
    private readonly writable: Writable,
    private readonly passesOn: boolean,
  ) {
    this.isStdio = platform.stdioOf(writable) === 'out';
    writable.on('drain', this.onDrain);
  }

  get isFlushed(): boolean {
    return this.unflushed === 0;
  }

  /** Writes what it can, and ends the writable after the last item. */
  work(quota: number): void {
    const { station, writable } = this;
    const { inbox, outbox } = station;
    const canWrite = () => inbox.size > 0 && !this.isFull && (outbox.hasRoom() || !this.passesOn);
    if (canWrite()) {
      // Corked, a socket, a file or a response takes many items in one system call. Any other stream would gain
      // nothing, and go on through the held items after one has failed.
      const isCorked = inbox.size > 1 && (hasMethod(writable, '_writev') || !writable._writableState);
      if (isCorked) writable.cork?.();
      try {
        for (let left = quota; left > 0 && canWrite(); left--) {
          const { encoding } = inbox;
          const item = inbox.take();
          if (this.isStdio && typeof item === 'string' && inbox.size > 0) left -= this.writeJoined(item);
          else this.write(item, encoding);
        }
      } finally {
        if (isCorked) writable.uncork?.();
      }
      if (canWrite()) station.wake();
    }
    if (this.isEnded || inbox.size > 0 || !(station.isInputOver || station.isRefusing)) return;
    this.isEnded = true;
    if (!this.isStdio) writable.end();
  }

  forget(): void {
    this.writable.removeListener('drain', this.onDrain);
  }

  private write(item: unknown, encoding: BufferEncoding | undefined): void {
    const { writable, station } = this;
    if (
      typeof item !== 'string' &&
      !ArrayBuffer.isView(item) &&
      writable._writableState?.objectMode === false
    ) {
      const label = this.isStdio ? "the process's output" : labelOf(writable);
      const problem = `${label === station.traits.name ? 'it' : label} takes only strings and bytes, but got ${show(item)}.`;
      throw fault('ERR_BAD_ITEM', station.traits.name, `${problem} Put $as_line() before it.`);
    }
    if (encoding) this.isFull = writable.write(item as string, encoding, this.onWritten) === false;
    else this.send(item);
    if (this.passesOn) station.outbox.put(item);
  }

  /** Writes a string together with those that wait behind it, and tells how many those were. */
  private writeJoined(first: string): number {
    const { inbox, outbox } = this.station;
    const texts = [first];
    for (let length = first.length; inbox.size > 0 && length < JOINED;) {
      const next = inbox.items[inbox.at];
      if (typeof next !== 'string') break;
      texts.push(inbox.take() as string);
      length += next.length;
    }
    this.send(texts.join(''));
    if (this.passesOn) for (const text of texts) outbox.put(text);
    return texts.length - 1;
  }

  private send(chunk: unknown): void {
    const { writable, isStdio } = this;
    const fd = isStdio ? fileBehind(writable) : undefined;
    if (fd !== undefined) return writeWhole(this.station.traits.name, fd, chunk as string);
    if (isStdio) this.unflushed++;
    const callback = isStdio ? this.onFlushed : writable._writableState && this.onWritten;
    this.isFull =
      (callback ? writable.write(chunk as string, callback) : writable.write(chunk as string)) === false;
  }

  /** No event tells that a writable which was never full has worked off what it got. */
  private readonly onWritten = () => {
    if (!(this.writable as { writableLength?: number }).writableLength) this.station.wake();
  };

  private readonly onDrain = () => {
    this.isFull = false;
    this.station.wake();
  };

  // A failed write is left open, for the 'error' event that follows it.
  private readonly onFlushed = (error?: Error | null) => {
    if (!error && --this.unflushed === 0) this.station.wake();
  };
}
