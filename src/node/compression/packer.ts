import { platform } from '#platform';
import { asBuffer } from '../bytes/as-buffer';
import type { Encoder } from '../bytes/encoder';
import type { Tally } from '../bytes/tally';
import { Row } from '../join/row';
import { fail, openStation, prematureClose, refuse, type Answer, type Station, type Worker } from '../shell';
import type { Demand, Press } from './press';

/** Bytes that may wait for the press. */
const MOST_WAITING = 1024 * 1024;
/** Milliseconds after which the press gives up what it holds. Doing so for each item would spoil the compression. */
const LINGER = 100;
/** So many new bytes are a sign of more to come, and put that off. */
const BRISK = 16 * 1024;
/** A lean press starts anew with each batch, so batches must be large to compress well. */
const LEAN_BATCH = 256 * 1024;

/** The stream that encodes its items, sends the bytes through a press to `target`, and passes the items on. */
export function openPacker(name: string, encoder: Encoder, press: Press, target: Station[]): Station {
  return openStation(
    { name, isSink: true, isKeeper: true },
    (station) =>
      new Packer(station, encoder, press, new Row(station, target, { isFed: true, isRead: false })),
  );
}

class Packer implements Worker {
  readonly members: readonly Station[];
  readonly takesBytes = true;
  /** The target's streams answer for themselves. */
  readonly endsQuietly = true;
  private job: Promise<void> | undefined;
  /** Set if it is one of many, with the bytes that it has told of. */
  private account: { tally: Tally; bytes: number } | undefined;
  private isEnded = false;
  private isDue = false;
  /** What waits has all come by `gather`, and the tally will say when it is due. */
  private isDeferred = false;
  private cancelTimer: (() => void) | undefined;
  /** The error for an item that cannot be written. It waits until those before it are. */
  private refusal: unknown;
  /** The callbacks of writes: those whose bytes have yet to leave the press, and those whose bytes are in the row. */
  private readonly answers = { unpressed: [] as Answer[], pressed: [] as Answer[] };

  constructor(
    private readonly station: Station,
    private readonly encoder: Encoder,
    private press: Press,
    private readonly row: Row,
  ) {
    this.members = row.stations;
  }

  get isBusy(): boolean {
    return this.job !== undefined || this.isHolding;
  }

  get isFull(): boolean {
    return this.encoder.size >= MOST_WAITING;
  }

  private get isHolding(): boolean {
    return this.encoder.size > 0 || this.press.isHolding;
  }

  /** It is one of many: it keeps no spare memory, and tells what it holds. */
  economize(tally: Tally): void {
    this.account = { tally, bytes: 0 };
    this.encoder.economize(tally.spares);
    this.press = this.press.lean?.() ?? this.press;
  }

  work(): boolean {
    const isOver = this.advance();
    this.tell(this.encoder.size);
    return isOver;
  }

  gather(items: readonly unknown[]): boolean {
    const { account, encoder } = this;
    if (!account || this.refusal || this.isEnded || encoder.size > LEAN_BATCH) return false;
    if (encoder.size === 0) {
      this.isDeferred = true;
      account.tally.defer(this.onLinger);
    }
    this.refusal = encoder.add(items).error;
    if (this.refusal) this.station.wake();
    this.tell(encoder.size);
    return true;
  }

  private advance(): boolean {
    const { station, encoder, row, answers } = this;
    const { inbox, outbox } = station;
    if (this.isEnded) return !this.job && row.awaitEnd() && this.answerAll();
    if (row.isRefusing) return this.leave();
    if (inbox.size > 0 && outbox.hasRoom() && encoder.size < MOST_WAITING && !this.refusal) this.take();
    if (this.job) return false;
    if (answers.pressed.length > 0) {
      if (!row.awaitEmpty()) return false;
      for (const answer of answers.pressed.splice(0)) platform.nextTick(answer);
    }
    if (!row.hasRoom()) return false;
    if (this.refusal) {
      if (this.isHolding) this.start('all');
      else if (row.awaitEmpty()) throw this.refusal;
    } else if (station.isInputOver && inbox.size === 0) this.end();
    else if (answers.unpressed.length > 0 || (this.isDue && this.isHolding)) this.start('all');
    else if (encoder.size > (this.account ? LEAN_BATCH : 0)) this.start('some');
    else if (this.isHolding && !this.isDeferred) this.cancelTimer ??= platform.after(LINGER, this.onLinger);
    return false;
  }

  afterFlush(answer: Answer): void {
    const { stream, failure, isDone, traits, wake } = this.station;
    if (isDone) return answer();
    if (stream.destroyed) return answer(failure?.error ?? prematureClose(traits.name));
    this.answers.unpressed.push(answer);
    wake();
  }

  async abort(): Promise<void> {
    this.stopTimer();
    await Promise.all([this.job, this.row.abort()]);
    this.press.close();
    this.tell(0);
    for (const answer of this.takeAnswers()) this.afterFlush(answer);
  }

  private take(): void {
    const { inbox, outbox } = this.station;
    const batch = inbox.takeAll();
    const { count, error } = this.encoder.add(batch.items);
    this.refusal = error;
    outbox.putAll(error ? { ...batch, items: batch.items.slice(0, count) } : batch);
  }

  private end(): void {
    try {
      this.encoder.end();
      this.start('end');
    } catch (error) {
      this.refusal = error;
      this.station.wake();
    }
  }

  private start(demand: Demand): void {
    const { station, encoder, row, answers } = this;
    if (demand !== 'some' || encoder.size >= BRISK) this.stopTimer();
    if (!this.refusal) answers.pressed.push(...answers.unpressed.splice(0));
    this.isEnded = demand === 'end';
    this.isDeferred = false;
    this.job = this.press.press(encoder.take(), demand).then(
      (chunks) => {
        this.job = undefined;
        if (station.stream.destroyed) return;
        for (const chunk of chunks) row.put(asBuffer(chunk));
        if (demand === 'end') row.end();
        station.wake();
      },
      (error) => fail(station, error),
    );
    // There is room again for what comes in the meantime.
    if (station.inbox.size > 0) station.wake();
  }

  /** The target wants no more, as stdout under `head`. */
  private leave(): boolean {
    refuse(this.station);
    this.stopTimer();
    if (this.job) return false;
    this.press.close();
    return this.row.awaitEnd() && this.answerAll();
  }

  private answerAll(): true {
    for (const answer of this.takeAnswers()) platform.nextTick(answer);
    return true;
  }

  private takeAnswers(): Answer[] {
    return [...this.answers.pressed.splice(0), ...this.answers.unpressed.splice(0)];
  }

  private tell(bytes: number): void {
    const { account } = this;
    if (!account || account.bytes === bytes) return;
    const change = bytes - account.bytes;
    account.bytes = bytes;
    account.tally.add(change);
  }

  private stopTimer(): void {
    this.cancelTimer?.();
    this.cancelTimer = undefined;
    this.isDue = false;
  }

  private readonly onLinger = (): void => {
    this.isDue = true;
    this.station.wake();
  };
}
