import { platform } from '#platform';
import type { ClientRequest, IncomingMessage } from 'node:http';
import { fault } from '../../core/errors';
import { fail, type Station, type Worker } from '../shell';
import type { Encoder } from '../bytes/encoder';
import { WHERE } from './address';
import { badStatus, bodyCut, isSuccess, timedOut, withRequest } from './errors';
import { IdleTimer } from './idle-timer';
import { send, type Request } from './request';
import { announce, type Manner } from './settings';

/** The most bytes of one write. Each that the socket takes is a sign of life from the server. */
const PIECE = 64 * 1024;

/** Sends its items as the body of a request, and passes them on. Only a clean end completes that body. */
export class Upload implements Worker {
  readonly endsQuietly = true;
  /** The body's size, if a header tells it. */
  readonly declared: number | undefined;
  private outgoing: ClientRequest | undefined;
  private answer: IncomingMessage | undefined;
  /** `on_response` is at work. */
  private isAnnouncing = false;
  /** The connection broke meanwhile. */
  private broken: { error?: Error } | undefined;
  private unsent: Uint8Array[] = [];
  private count = 0;
  private phase: 'ready' | 'writing' | 'ending' | 'sent' | 'aborted' = 'ready';
  private readonly timer: IdleTimer;

  constructor(
    private readonly station: Station,
    private readonly request: Request,
    private readonly encoder: Encoder,
    private readonly limits: Manner & { mostWaiting: number },
  ) {
    const length = request.headers['content-length'];
    this.declared = length === undefined ? undefined : Number(length);
    this.timer = new IdleTimer(limits.timeout, () => this.fail(timedOut(request, limits.timeout)));
  }

  get isBusy(): boolean {
    if (this.phase === 'aborted') return false;
    // The last byte of a declared length waits for the end of the input.
    const isHeldBack = this.count === this.declared && this.unsent.length === 1;
    return this.phase === 'writing' || this.encoder.size > 0 || (this.unsent.length > 0 && !isHeldBack);
  }

  work(): boolean {
    const { station, encoder } = this;
    const { inbox, outbox } = station;
    if (inbox.size > 0 && outbox.hasRoom() && encoder.size < this.limits.mostWaiting) this.take();
    if (this.phase === 'ready') this.sendNext(station.isInputOver && inbox.size === 0);
    const isDone = this.phase === 'sent' && this.answer?.complete === true;
    // While it is ready, the one who keeps it waiting is our own source or reader.
    if (isDone || this.phase === 'ready' || this.isAnnouncing) this.timer.stop();
    else this.timer.start();
    return isDone;
  }

  abort(): void {
    this.phase = 'aborted';
    this.timer.stop();
    this.outgoing?.destroy();
  }

  private take(): void {
    const { inbox, outbox } = this.station;
    const batch = inbox.takeAll();
    const { count, error } = this.encoder.add(batch.items);
    outbox.putAll({ ...batch, items: batch.items.slice(0, count) });
    if (error) throw error;
  }

  private sendNext(isOver: boolean): void {
    if (isOver) this.encoder.end();
    this.checkLength(isOver);
    if (this.unsent.length === 0 && this.encoder.size > 0) this.refill();
    // The last byte of a declared length completes the body, so it waits for the clean end.
    if (this.count === this.declared && this.unsent.length === 1 && !isOver) return;
    const piece = this.unsent.shift();
    if (!piece && !isOver) return;
    const outgoing = (this.outgoing ??= this.open(piece !== undefined));
    this.phase = piece ? 'writing' : 'ending';
    // Callbacks, since Node emits no 'drain' once the answer is in. Their errors also come as events.
    if (piece) outgoing.write(piece, this.onWritten);
    else outgoing.end(() => this.moveTo('sent'));
  }

  private refill(): void {
    this.count += this.encoder.size;
    this.unsent = this.encoder.take().flatMap(inPieces);
    if (this.count === this.declared) {
      const last = this.unsent.pop() as Uint8Array;
      this.unsent.push(...inPieces(last.subarray(0, -1)), last.subarray(-1));
    }
    // There is room again for what comes during the write.
    this.station.wake();
  }

  private open(hasBody: boolean): ClientRequest {
    const outgoing = send(this.request, this.limits);
    // For some methods Node would send a body with nothing that marks its end.
    if (hasBody && !outgoing.hasHeader('content-length')) outgoing.setHeader('transfer-encoding', 'chunked');
    return outgoing.on('response', this.onResponse).on('error', this.onBreak).on('close', this.onBreak);
  }

  /** With a wrong length the server would wait for ever, or keep a part as if it were the whole. */
  private checkLength(isAll: boolean): void {
    const size = this.count + this.encoder.size;
    const { declared = size } = this;
    if (size === declared || (size < declared && !isAll)) return;
    const problem = `the header 'content-length' says ${declared} bytes, but ${size} have come.`;
    throw fault('ERR_BAD_ARGUMENT', WHERE, `${problem} Give the body's size, or leave the header out.`);
  }

  private moveTo(phase = this.phase): void {
    if (this.phase === 'aborted') return;
    this.phase = phase;
    this.timer.stop();
    this.station.wake();
  }

  // The socket is read between two writes. Else a server that refuses and hangs up would show only as EPIPE.
  private readonly onWritten = (error?: Error | null): void => {
    if (!error) platform.nextLoop(() => this.moveTo('ready'));
  };

  private readonly onResponse = (response: IncomingMessage): void => {
    this.isAnnouncing = true;
    this.timer.stop();
    announce(
      this.limits,
      [this.request, response],
      () => this.accept(response),
      (error) => this.fail(error),
    );
  };

  private accept(response: IncomingMessage): void {
    this.isAnnouncing = false;
    // With 303 the server has processed the body, and tells where the result is.
    if (!isSuccess(response) && response.statusCode !== 303)
      return this.fail(badStatus(this.request, response));
    // It is read to its end, since a server may still be reading while it answers.
    this.answer = response.on('data', () => this.moveTo()).on('end', () => this.moveTo());
    if (this.broken) this.onBreak(this.broken.error);
    this.moveTo();
  }

  private readonly onBreak = (error?: Error): void => {
    const { answer, phase, request } = this;
    if (this.isAnnouncing) return void (this.broken ??= { error });
    if (phase === 'sent' && answer?.complete) return this.moveTo();
    if (error && !answer) return this.fail(withRequest(error, request));
    this.fail(bodyCut(request, phase === 'sent' ? 'before the answer did' : 'before all was sent', error));
  };

  private fail(error: unknown): void {
    if (this.phase === 'aborted') return;
    this.abort();
    fail(this.station, error);
  }
}

function inPieces(bytes: Uint8Array): Uint8Array[] {
  const length = Math.ceil(bytes.length / PIECE);
  return Array.from({ length }, (_, index) => bytes.subarray(index * PIECE, (index + 1) * PIECE));
}
