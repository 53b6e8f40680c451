// Fake timers in a user's tests must stop our streams no more than they stop Node's, even if they came first.
import * as timers from 'node:timers';
import { runInThisContext } from 'node:vm';
import type { Platform } from './platform';

// jest gives each test a copy of `process`, and fakes the copy.
const { nextTick, uptime } = runInThisContext('process') as typeof process;
const { setImmediate, setTimeout, clearTimeout } = timers;

/** The clock and the timers of Node. */
export const clock: Pick<Platform, 'now' | 'nextTick' | 'nextLoop' | 'after'> = {
  now: () => uptime() * 1000,
  nextTick,
  ...(areTimersReal() ? { nextLoop: setImmediate, after } : { nextLoop: byMessage, after: bySignal }),
};

function areTimersReal(): boolean {
  const [immediate, timeout] = [setImmediate(() => {}), setTimeout(() => {})];
  timers.clearImmediate(immediate);
  clearTimeout(timeout);
  return '_onImmediate' in Object(immediate) && '_onTimeout' in Object(timeout);
}

function after(milliseconds: number, task: () => void, isBackground?: boolean): () => void {
  const timer = setTimeout(task, Math.min(milliseconds, 2 ** 31 - 1));
  if (isBackground) timer.unref();
  return () => clearTimeout(timer);
}

function byMessage(task: () => void): void {
  const { port1, port2 } = new MessageChannel();
  port1.once('message', () => (port1.close(), task()));
  port2.postMessage(null);
}

function bySignal(milliseconds: number, task: () => void, isBackground?: boolean): () => void {
  const signal = AbortSignal.timeout(Math.min(Math.ceil(milliseconds), 2 ** 31 - 1));
  // The signal's timer keeps no process alive, but a port with a listener does.
  const port = isBackground ? undefined : new MessageChannel().port1.on('message', () => {});
  const cancel = () => (signal.removeEventListener('abort', fire), port?.close());
  const fire = () => (cancel(), task());
  signal.addEventListener('abort', fire);
  return cancel;
}
