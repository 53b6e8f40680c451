import type { ClientRequest, IncomingMessage } from 'node:http';
import { fail, type Station, type Worker } from '../shell';
import { badStatus, bodyCut, isSuccess, timedOut, withRequest } from './errors';
import { IdleTimer } from './idle-timer';
import { follow, isRedirect } from './redirect';
import { send, type Request } from './request';
import { announce, type Manner } from './settings';
import { Splice } from './splice';
import { Tries } from './tries';

/** One request and its answer. */
interface Exchange {
  request: Request;
  outgoing: ClientRequest;
  response?: IncomingMessage;
  /** How many bytes had been sent on when its body was accepted. */
  from?: number;
  /** The connection broke while `on_response` was at work. */
  broken?: { error?: Error };
}

/** Reads the body behind a URL, no faster than its readers do. */
export class Download implements Worker {
  readonly splice: Splice;
  /** Where the next request goes. The rest of a body is asked for where its start came from. */
  private target: Request;
  private redirects = 0;
  /** The one under way. Events of any other count for nothing. */
  private current: Exchange | undefined;
  private isOver = false;
  private readonly timer: IdleTimer;
  private readonly tries: Tries;

  constructor(
    private readonly station: Station,
    private readonly asked: Request,
    private readonly manner: Manner,
  ) {
    this.target = asked;
    this.splice = new Splice(asked, manner.retry.times > 0);
    this.tries = new Tries(manner.retry);
    this.timer = new IdleTimer(manner.timeout, () => this.retry(timedOut(this.target, manner.timeout)));
  }

  /** How many bytes there are to read, if the server has told. */
  get total(): number | undefined {
    return this.splice.total;
  }

  work(): boolean {
    const { outbox, isStopped } = this.station;
    if (this.isOver || isStopped) return (this.abort(), true);
    if (this.tries.isPausing || this.station.failure) return false;
    const exchange = (this.current ??= this.ask());
    const { response, from } = exchange;
    if (from !== undefined && response?.readableEnded) return (this.onEnd(response, from), false);
    while (outbox.hasRoom() && this.move(exchange));
    if (!response || (from !== undefined && outbox.hasRoom() && !response.complete)) this.timer.start();
    else this.timer.stop();
    return false;
  }

  abort(): void {
    const { current } = this;
    this.current = undefined;
    this.timer.stop();
    this.tries.stop();
    // After a whole body, the socket is back with its agent.
    if (!current?.response?.readableEnded) current?.outgoing.destroy();
  }

  private ask(): Exchange {
    const request = this.splice.resumed(this.target);
    const exchange: Exchange = { request, outgoing: send(request, this.manner) };
    const onBreak = (error?: Error) => this.within(exchange, () => this.onBreak(exchange, error));
    exchange.outgoing
      .on('response', (response) => this.within(exchange, () => this.onResponse(exchange, response)))
      .on('error', onBreak)
      .on('close', onBreak)
      .end();
    return exchange;
  }

  private within(exchange: Exchange, task: () => void): void {
    try {
      if (this.current === exchange) task();
    } catch (error) {
      this.fail(error);
    }
  }

  private move({ response, from }: Exchange): boolean {
    const chunk = from !== undefined && (response?.read() as Buffer | null);
    if (!chunk) return false;
    const fresh = this.splice.take(chunk);
    if (fresh.length > 0) this.station.outbox.put(fresh);
    return true;
  }

  private onResponse(exchange: Exchange, response: IncomingMessage): void {
    if (isRedirect(response)) {
      this.target = follow(this.target, response, { ...this.manner, count: this.redirects++ });
      return this.askAgain();
    }
    exchange.response = response;
    this.timer.stop();
    announce(
      this.manner,
      [exchange.request, response],
      () => this.within(exchange, () => this.accept(exchange, response)),
      (error) => this.current === exchange && this.fail(error),
    );
  }

  private accept(exchange: Exchange, response: IncomingMessage): void {
    const { request, broken } = exchange;
    if (this.splice.isEndedBy(request, response)) return this.finish();
    if (!isSuccess(response)) return this.onRefusal(request, response);
    this.splice.open(request, response);
    exchange.from = this.splice.count;
    response.on('readable', this.onProgress).on('end', this.onProgress);
    if (broken) this.onBreak(exchange, broken.error);
    else this.onProgress();
  }

  private onRefusal(request: Request, response: IncomingMessage): void {
    // The address to which we were once redirected may have expired.
    const isExpired = this.redirects === 0 && this.target !== this.asked;
    if (!isExpired || ![400, 401, 403, 404, 410].includes(response.statusCode as number))
      return this.retry(badStatus(request, response), response);
    this.target = this.asked;
    this.askAgain();
  }

  private readonly onProgress = (): void => {
    this.timer.stop();
    this.station.wake();
  };

  private onEnd(response: IncomingMessage, from: number): void {
    const { splice } = this;
    splice.close(response);
    if (!splice.isShort) return this.finish();
    // A server may send less of a range than it was asked for.
    if (response.statusCode !== 206 || splice.count === from || !splice.canResume) return this.onCut();
    this.redirects = 0;
    this.askAgain();
  }

  private onBreak(exchange: Exchange, error?: NodeJS.ErrnoException): void {
    const { request, outgoing, response, from } = exchange;
    if (response?.complete && !exchange.broken) return;
    if (response && from === undefined) return void (exchange.broken ??= { error });
    // The server may close a socket that was kept alive just as it is used again.
    const isStale = !response && outgoing.reusedSocket && error?.code === 'ECONNRESET';
    if (isStale && request.method === 'GET') return this.askAgain();
    if (!response)
      return this.retry(error ? withRequest(error, request) : bodyCut(request, 'without an answer'));
    while (this.move(exchange));
    if (this.splice.count === this.total && this.total > 0) this.finish();
    else this.onCut(error);
  }

  private onCut(cause?: Error): void {
    const { count, total } = this.splice;
    this.retry(
      bodyCut(this.target, `after ${count}${total === undefined ? '' : ` of ${total}`} bytes`, cause),
    );
  }

  private retry(error: Error, response?: IncomingMessage): void {
    this.abort();
    if (this.splice.count === 0) this.target = this.asked;
    this.redirects = 0;
    if (!this.tries.later(error, response, this.station.wake)) this.fail(error);
  }

  private askAgain(): void {
    this.abort();
    this.station.wake();
  }

  private finish(): void {
    this.isOver = true;
    this.askAgain();
  }

  private fail(error: unknown): void {
    this.abort();
    fail(this.station, error);
  }
}
