import { platform } from '#platform';
import type { IncomingMessage } from 'node:http';
import { backoff, type RetryPolicy } from '../../transforms/calls/retry';
import { after } from '../calls/timer';

/** Faults of a certificate or a handshake come again each time. */
const LASTING = /CERT|SSL|TLS|^UNABLE_TO_|^EPROTO$/;
/** Milliseconds of a pause that would look like a stall. */
const LONG = 60_000;

/** Counts the further tries of a read, and waits before each. */
export class Tries {
  private count = 0;
  private cancel: (() => void) | undefined;

  constructor(private readonly policy: RetryPolicy) {}

  get isPausing(): boolean {
    return this.cancel !== undefined;
  }

  /** Calls `then` when it is time to try again. False if the failure is final. `response` is a bad status. */
  later(error: Error, response: IncomingMessage | undefined, then: () => void): boolean {
    if (this.count >= this.policy.times || !isPassing(error, response)) return false;
    const asked = pauseAsked(response);
    if (asked > LONG)
      platform.warn(`${error.message} Waiting ${Math.ceil(asked / 1000)} s, as its Retry-After asks.`);
    this.cancel = after(Math.max(asked, backoff(this.policy, this.count++)), () => {
      this.cancel = undefined;
      then();
    });
    return true;
  }

  stop(): void {
    this.cancel?.();
    this.cancel = undefined;
  }
}

function isPassing(error: NodeJS.ErrnoException, response: IncomingMessage | undefined): boolean {
  const status = response?.statusCode;
  if (status === undefined) return !LASTING.test(error.code ?? '');
  return status === 408 || status === 429 || status >= 500;
}

/** The milliseconds of a `Retry-After`. A date is held against the server's own clock. */
function pauseAsked(response: IncomingMessage | undefined): number {
  const { 'retry-after': value = '', date = '' } = response?.headers ?? {};
  if (/^\d+(\.\d+)?$/.test(value)) return Number(value) * 1000;
  // The oldest form of a date names no zone.
  const until = /[a-z]{3}/i.test(value) ? Date.parse(value.replace(/(?<=:\d\d \d{4})$/, ' GMT')) : NaN;
  return Math.max(0, until - (Date.parse(date) || Date.now())) || 0;
}
