import { platform } from '#platform';
import type { Station } from '../station/station';
import { atDeadEnd } from './dead-end';

/** Milliseconds after which a wait is warned of. */
const LONG = 2500;
/** Milliseconds for which code that is not ours may hold up a signal or `destroy()`. */
const ABRUPT = 2000;

/** Emitted on a stream that is destroyed, for a clean-up that began before. */
export const HURRY = Symbol.for('steamduct.hurry');

/** What is waited for. */
export interface CleanUp {
  /** The code inside the stream that is waited for. */
  name?: string;
  fix?: string;
  /** What it is doing, after its name: 'is closing'. */
  doing: string;
  /** Milliseconds after which to go on, for code that is busy and may never answer. Asked when they are over, too. */
  limit?(isAbrupt: boolean): number;
}

/** The limit for code that is not ours, and that has been told to close. */
export const unlessAbrupt = (isAbrupt: boolean): number => (isAbrupt ? ABRUPT : Infinity);

/**
 * Waits for a stream's clean-up, and rejects with its error. A long wait is warned of. It goes on with a warning
 * if the clean-up can never end, or at its limit. No item depends on that: it has all been delivered or given up.
 */
export function awaitCleanUp(
  station: Pick<Station, 'traits' | 'failure' | 'cause'> & Partial<Pick<Station, 'stream'>>,
  work: Promise<unknown>,
  { name: inner, doing, fix, limit }: CleanUp,
): Promise<void> {
  const { name: outer } = station.traits;
  const name = !inner ? outer : inner.endsWith(outer) ? inner : `${outer}: ${inner}`;
  const start = platform.now();
  return new Promise((resolve, reject) => {
    let isOver = false;
    let isWarned = false;
    let known: unknown;
    let cancelTimer = () => {};
    const end = () => {
      isOver = true;
      cancelTimer();
      forget();
      station.stream?.removeListener(HURRY, check);
    };
    const goOn = () => {
      end();
      platform.warn(
        `${name} ${doing} and does not answer, so the chain goes on without it. ${fix ?? ''}`.trim(),
      );
      resolve();
    };
    const check = () => {
      if (isOver) return;
      cancelTimer();
      const waited = platform.now() - start;
      const reason = station.cause ?? station.failure;
      if (reason !== known) reason?.whenHurried(check);
      known = reason;
      const most = limit?.(reason ? reason.isAbrupt : station.stream?.destroyed === true) ?? Infinity;
      if (waited >= most) return goOn();
      if (waited >= LONG && !isWarned && most > 2 * LONG) {
        isWarned = true;
        platform.warn(
          `${name} ${doing}, and the chain has been waiting for that for ${LONG / 1000} seconds.`,
        );
      }
      const next = waited < LONG ? Math.min(LONG, most) : most;
      if (next < Infinity) cancelTimer = platform.after(Math.ceil(next - waited), check, true);
    };
    const forget = atDeadEnd(goOn);
    // It may have begun at an early end, and be aborted later.
    station.stream?.once(HURRY, check);
    check();
    work.then(
      () => (end(), resolve()),
      (error: unknown) => {
        if (isOver) platform.warn(`${name} failed after its chain had gone on without it: ${String(error)}`);
        end();
        reject(error);
      },
    );
  });
}

/** Whether an error says no more than that what raised it was told to close. */
export function isEchoOfClosing(error: unknown): boolean {
  const { name, code, message, cause } = Object(error) as Error & { code?: unknown };
  const codes: unknown[] = [
    'ERR_STREAM_PREMATURE_CLOSE',
    'ERR_STREAM_DESTROYED',
    'ERR_CANCELED',
    'ECONNRESET',
  ];
  if (name === 'AbortError' || codes.includes(code) || /^premature close$/i.test(message)) return true;
  return (cause as Error | undefined)?.name === 'AbortError';
}
