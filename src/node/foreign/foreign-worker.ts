import { fail, prematureClose, refuse, type Station, type Worker } from '../shell';
import { Reading, type Readable } from './reading';
import { close, labelOf, watchSide, whenClosed, type Foreign } from './watch';
import { Writing, type Writable } from './writing';

/** The foreign streams inside one of ours. The two may be the same. */
export interface Ends {
  writable?: Writable;
  readable?: Readable;
  /** Input serves only to make output, so it is of no use once the output has ended. */
  isTransform?: boolean;
  /** It runs a step of the user's, whose end hook is due also when it is stopped. */
  isUsersFunction?: boolean;
}

/** What a writable says when whoever reads it has had enough. */
const HUNG_UP = ['EPIPE', 'ERR_STREAM_PREMATURE_CLOSE', 'ERR_STREAM_DESTROYED'];

/** Gives foreign streams the guarantees of ours. */
export class ForeignWorker implements Worker {
  private readonly streams: Foreign[];
  private readonly writing: Writing | undefined;
  private readonly reading: Reading | undefined;
  private readonly cleanUps: (() => void)[] = [];
  private isWriteOver: boolean;
  private phase: 'open' | 'closing' | 'closed' = 'open';

  constructor(
    private readonly station: Station,
    private readonly ends: Ends,
  ) {
    const { writable, readable } = ends;
    this.streams = [...new Set([writable ?? [], readable ?? []].flat())];
    for (const stream of this.streams) {
      const listener = (error: unknown) => (stream === readable ? this.fail(error) : this.onWriteEnd(error));
      stream.on('error', listener);
      this.cleanUps.push(() => stream.removeListener('error', listener));
    }
    this.isWriteOver = !writable;
    this.writing = writable && new Writing(station, writable, !readable);
    if (writable && !this.writing?.isStdio)
      this.cleanUps.push(watchSide(writable, 'writable', this.onWriteEnd));
    if (readable) this.cleanUps.push(watchSide(readable, 'readable', (error) => error && this.fail(error)));
    this.reading = readable && new Reading(station, readable);
  }

  get isBusy(): boolean {
    return this.streams.some((stream) => ((stream as { writableLength?: number }).writableLength ?? 0) > 0);
  }

  get awaited(): string | undefined {
    const { station, ends, writing, reading } = this;
    const isOwed = ends.isUsersFunction && (this.isBusy || writing?.isEnded) && !reading?.isOver;
    return isOwed && station.outbox.hasRoom() ? station.traits.name : undefined;
  }

  work(quota: number): boolean {
    const { station, writing, reading, ends } = this;
    if (this.phase !== 'open') return this.phase === 'closed';
    const isUnwanted =
      station.isStopped && station.isRefusing && !station.traits.isKeeper && !ends.isUsersFunction;
    if (isUnwanted || (reading?.isOver && ends.isTransform && !writing?.isEnded)) {
      refuse(station);
      this.closeBy(this.abort());
      return false;
    }
    if (!this.isWriteOver) writing?.work(quota);
    if (writing?.isStdio && writing.isEnded && writing.isFlushed) this.isWriteOver = true;
    reading?.work();
    if (this.isWriteOver && reading?.isOver !== false) {
      this.closeBy(Promise.resolve().then(() => Promise.all(this.streams.map(whenClosed))));
    }
    return false;
  }

  abort(): Promise<unknown> {
    const isFlushing = this.writing?.isStdio && !this.writing.isFlushed;
    // A write to stdout that is under way may still meet a closed pipe.
    if (isFlushing) this.ends.writable?.once('error', () => {});
    this.letGo();
    this.phase = 'closing';
    return Promise.all(this.streams.map(close));
  }

  private closeBy(closing: Promise<unknown>): void {
    const isNatural = this.phase === 'open';
    this.phase = 'closing';
    void closing.then(() => {
      const error =
        isNatural && !this.station.isRefusing && this.streams.find((stream) => stream.errored)?.errored;
      if (error) return fail(this.station, error);
      this.letGo();
      this.phase = 'closed';
      this.station.wake();
    });
  }

  private letGo(): void {
    for (const cleanUp of this.cleanUps.splice(0)) cleanUp();
    this.writing?.forget();
    this.reading?.forget();
  }

  private readonly onWriteEnd = (error?: unknown): void => {
    const { station, writing, reading, ends } = this;
    const isHangUp = !error || HUNG_UP.includes((error as { code?: string }).code ?? '');
    const isEarly = !!error || !writing?.isEnded;
    // With a readable side, or on stdout, a reader that has had enough is an early end, as under `head`.
    if (isEarly && !(isHangUp && (reading || writing?.isStdio))) {
      return this.fail(error ?? prematureClose(labelOf(ends.writable as Writable)));
    }
    if (error && writing?.isStdio) ends.writable?.on('error', () => {});
    if (isEarly) refuse(station);
    this.isWriteOver = true;
    station.wake();
  };

  private fail(error: unknown): void {
    if (this.station.failure || this.cleanUps.length === 0) return;
    this.reading?.salvage();
    fail(this.station, error);
  }
}
