import {
  awaitCleanUp,
  fail,
  isEmpty,
  prematureClose,
  refuse,
  stationOf,
  unlessAbrupt,
  type ForeignTarget,
  type Station,
  type Worker,
} from '../shell';
import { Reading, type Readable } from './reading';
import { close, labelOf, watchSide, whenClosed, type Foreign } from './watch';
import { Writing, type Writable } from './writing';

/** The foreign streams inside one of ours. The two may be the same. */
export interface Ends {
  writable?: Writable;
  readable?: Readable;
  /** Input serves only to make output, so it is of no use once the output has ended. */
  isTransform?: boolean;
  /** The other stream of ours that writes to the readable, as to a socket, if there is one. */
  writerBeside?(): Station | undefined;
  /** It runs a step of the user's, whose end hook is due also when it is stopped. */
  isUsersFunction?: boolean;
  /** Resolves when the call of that function which is in flight is complete. */
  afterCall?(): Promise<unknown> | undefined;
}

/** What a writable says when whoever reads it has had enough. */
const HUNG_UP = ['EPIPE', 'ERR_STREAM_PREMATURE_CLOSE', 'ERR_STREAM_DESTROYED'];

/** Gives foreign streams the guarantees of ours. */
export class ForeignWorker implements Worker {
  readonly cleanUp: { over: Promise<unknown> | undefined } = { over: undefined };
  readonly foreignTarget: ForeignTarget | undefined;
  private readonly streams: Foreign[];
  private readonly writing: Writing | undefined;
  private readonly reading: Reading | undefined;
  private readonly cleanUps: (() => void)[] = [];
  private isWriteOver: boolean;
  private isGivenUp = false;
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
    const giveUp = () => void (this.isGivenUp = true);
    this.foreignTarget = writable && !ends.isUsersFunction ? { stream: writable, giveUp } : undefined;
    this.writing = writable && new Writing(station, writable, !readable);
    if (writable && !this.writing?.isStdio)
      this.cleanUps.push(watchSide(writable, 'writable', this.onWriteEnd));
    if (readable) this.cleanUps.push(watchSide(readable, 'readable', (error) => error && this.fail(error)));
    this.reading = readable && new Reading(station, readable);
  }

  get isBusy(): boolean {
    const { writable, readable } = this.ends;
    if (!writable || this.isGivenUp || this.phase !== 'open') return false;
    const inner = stationOf(readable);
    return this.isWriting || this.reading?.isBusy === true || (inner !== undefined && !isEmpty(inner));
  }

  get awaited(): string | undefined {
    const { station, ends, writing, reading } = this;
    const isOwed = ends.isUsersFunction && (this.isWriting || writing?.isEnded) && !reading?.isOver;
    return isOwed && station.outbox.hasRoom() ? station.traits.name : undefined;
  }

  private get isWriting(): boolean {
    return ((this.ends.writable as { writableLength?: number } | undefined)?.writableLength ?? 0) > 0;
  }

  work(quota: number): boolean {
    const { station, writing, reading, ends } = this;
    if (this.phase !== 'open') return this.phase === 'closed';
    const isUnwanted =
      station.isStopped && station.isRefusing && !station.traits.isKeeper && !ends.isUsersFunction;
    if (isUnwanted || (reading?.isOver && ends.isTransform && !writing?.isEnded)) {
      refuse(station);
      this.closeBy(this.leaveToWriter() ?? this.close(), false);
      return false;
    }
    if (this.isGivenUp) this.skipInput();
    else if (!this.isWriteOver) writing?.work(quota);
    if (writing?.isStdio && writing.isEnded && writing.isFlushed) this.isWriteOver = true;
    reading?.work();
    if (this.isWriteOver && reading?.isOver !== false) {
      this.closeBy(Promise.resolve().then(this.awaitOwnClose), true);
    }
    return false;
  }

  abort(): Promise<unknown> {
    const { station, ends } = this;
    const over = ends.afterCall?.();
    if (over) station.cause?.calls.push({ name: station.traits.name, over });
    // The first error wins over one from closing.
    return this.close().catch(() => {});
  }

  /** A bridge still passes the items on. */
  private skipInput(): void {
    const { inbox, outbox } = this.station;
    if (this.reading) inbox.clear();
    else if (inbox.size > 0 && outbox.hasRoom()) outbox.putAll(inbox.takeAll());
  }

  private readonly awaitOwnClose = (): Promise<unknown> | undefined => {
    const open = this.streams.filter((stream) => stream.destroyed && stream.closed === false);
    if (open.length === 0) return undefined;
    const cleanUp = { name: labelOf(open[0]), doing: 'is closing', limit: unlessAbrupt };
    return awaitCleanUp(this.station, Promise.all(open.map(whenClosed)), cleanUp);
  };

  /** To close a socket that has been read enough would cut off the reply. Its input is discarded until that is written. */
  private leaveToWriter(): Promise<unknown> | undefined {
    const writer = this.ends.writerBeside?.();
    if (!writer || writer.isDone || writer.stream.destroyed) return undefined;
    const socket = this.ends.readable as Readable;
    this.letGo();
    socket.on('error', () => {}).resume();
    writer.stream.once('close', () => socket.destroy?.());
    return (this.cleanUp.over = Promise.resolve());
  }

  private close(): Promise<unknown> {
    if (this.cleanUp.over) return this.cleanUp.over;
    const isFlushing = this.writing?.isStdio && !this.writing.isFlushed;
    // A write to stdout that is under way may still meet a closed pipe.
    if (isFlushing) this.ends.writable?.once('error', () => {});
    this.letGo();
    this.phase = 'closing';
    const closings = Promise.allSettled(this.streams.map((stream) => close(stream, this.station)));
    return (this.cleanUp.over = closings.then((outcomes) => {
      for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
    }));
  }

  private closeBy(closing: Promise<unknown>, isNatural: boolean): void {
    this.phase = 'closing';
    void closing.then(
      () => {
        const error =
          isNatural && !this.station.isRefusing && this.streams.find((stream) => stream.errored)?.errored;
        if (error) return fail(this.station, error);
        this.letGo();
        this.phase = 'closed';
        this.station.wake();
      },
      (error: unknown) => fail(this.station, error),
    );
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
