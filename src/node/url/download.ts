import type { ClientRequest, IncomingMessage } from 'node:http';
import { fail, type Station, type Worker } from '../shell';
import { badStatus, bodyCut, isSuccess, timedOut, withRequest } from './errors';
import { IdleTimer } from './idle-timer';
import { follow, isRedirect } from './redirect';
import { send, type Request } from './request';

/** Reads the body behind a URL, no faster than its readers do. */
export class Download implements Worker {
  /** How many bytes there are to read, if the server has told. */
  total: number | undefined;
  private count = 0;
  private redirects = 0;
  /** The request under way. Events of any other count for nothing. */
  private outgoing: ClientRequest | undefined;
  private body: IncomingMessage | undefined;
  private readonly timer: IdleTimer;

  constructor(
    private readonly station: Station,
    private request: Request,
    private readonly limits: { timeout: number; protocols: readonly string[] },
  ) {
    this.timer = new IdleTimer(limits.timeout, () => this.fail(timedOut(this.request, limits.timeout)));
  }

  work(): boolean {
    const { station, body } = this;
    if (station.isStopped || body?.readableEnded) {
      this.abort();
      return true;
    }
    if (!this.outgoing) this.ask();
    while (station.outbox.hasRoom() && this.move());
    if (!body || (station.outbox.hasRoom() && !body.complete)) this.timer.start();
    else this.timer.stop();
    return false;
  }

  abort(): void {
    const { outgoing } = this;
    this.outgoing = undefined;
    this.timer.stop();
    // After a whole body, the socket is back with its agent.
    if (!this.body?.readableEnded) outgoing?.destroy();
  }

  private ask(): void {
    const outgoing = (this.outgoing = send(this.request));
    const whileCurrent =
      <T>(listener: (value: T) => void) =>
      (value: T) => {
        if (this.outgoing === outgoing) listener(value);
      };
    outgoing.on('response', whileCurrent(this.onResponse));
    outgoing.on('error', whileCurrent(this.onBreak));
    outgoing.on('close', whileCurrent(this.onBreak));
    outgoing.end();
  }

  private move(): boolean {
    const chunk = this.body?.read() as Buffer | null | undefined;
    if (!chunk) return false;
    this.count += chunk.length;
    this.station.outbox.put(chunk);
    return true;
  }

  private readonly onResponse = (response: IncomingMessage): void => {
    if (isRedirect(response)) return this.redirect(response);
    if (!isSuccess(response)) return this.fail(badStatus(this.request, response));
    const length = response.headers['content-length'];
    this.total = length === undefined ? undefined : Number(length);
    this.body = response.on('readable', this.onProgress).on('end', this.onProgress);
    this.onProgress();
  };

  private readonly onProgress = (): void => {
    this.timer.stop();
    this.station.wake();
  };

  private readonly onBreak = (error?: NodeJS.ErrnoException): void => {
    const { body, request, total } = this;
    if (body?.complete) return;
    // The server may close a socket that was kept alive just as it is used again.
    const isStale = !body && this.outgoing?.reusedSocket && error?.code === 'ECONNRESET';
    if (isStale && request.method === 'GET') return this.askAgain();
    if (!body) return this.fail(error ? withRequest(error, request) : bodyCut(request, 'without an answer'));
    while (this.move());
    this.fail(
      bodyCut(request, `after ${this.count}${total === undefined ? '' : ` of ${total}`} bytes`, error),
    );
  };

  private redirect(response: IncomingMessage): void {
    try {
      this.request = follow(this.request, response, { ...this.limits, count: this.redirects++ });
      this.askAgain();
    } catch (error) {
      this.fail(error);
    }
  }

  private askAgain(): void {
    this.abort();
    this.station.wake();
  }

  private fail(error: unknown): void {
    this.abort();
    fail(this.station, error);
  }
}
