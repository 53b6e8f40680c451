import { checkSyncFunction } from '../../core/check';
import { layOut } from '../../core/duct/layout';
import type { Through } from '../../core/duct/types';
import { fault } from '../../core/errors';
import { defineAsyncStep, defineStep } from '../../core/step/define';
import type { AsyncCall, Plan, Send, Step } from '../../core/step/protocol';
import { asFailure } from '../../core/step/remit-async';
import { Loop } from './loop';

/** Takes the output of a loop that nobody reads any more. */
const NOWHERE = Object.assign(() => {}, { end() {}, is_cut_off: true });

/**
 * Runs the steps. An output that `test` accepts goes back to their top, before any new input; the rest go on.
 * @example $recycle((n) => n > 9, (n, send) => send(digit_sum(n)))
 */
export function $recycle<T>(test: (item: T) => unknown, ...steps: Through<T, T>[]): Step<T> {
  checkSyncFunction('$recycle', 'test', test);
  const { source, plans, sink } = layOut('$recycle', steps);
  if (source !== undefined || sink || plans.length === 0) {
    const fix = "Give one or more steps of 'steamduct/core', or bare (item, send) functions.";
    throw fault(
      'ERR_BAD_ARGUMENT',
      '$recycle',
      `only steps can stand in a loop, not sources, sinks or streams. ${fix}`,
    );
  }
  const recycle = plans.some((plan) => plan.mode === 'async') ? recycleAsync : recycleSync;
  return recycle(test as (item: unknown) => unknown, plans) as Step<T>;
}

function recycleSync(test: (item: unknown) => unknown, plans: Plan[]): Step<unknown> {
  return defineStep('$recycle', (ownSend, host) => {
    const loop = new Loop(test, plans, {
      host: { ...host, canWait: false },
      wake() {},
      fail(error) {
        throw error;
      },
    });
    let isEnding = false;
    return {
      item: (item) => loop.put(item),
      more(send) {
        // If a step throws, the run has failed, and no further end hook is due.
        const wasEnding = isEnding;
        isEnding = false;
        const hasMore = loop.turn(send);
        isEnding = wasEnding && hasMore;
        return hasMore;
      },
      stop(send) {
        loop.close(send.is_cut_off);
        isEnding = true;
      },
      close() {
        // After an early end below, `more` is not asked, but the steps still get their last calls.
        if (isEnding && ownSend.is_cut_off) {
          loop.close(true);
          while (loop.turn(NOWHERE));
        }
        return loop.abandon();
      },
    };
  });
}

function recycleAsync(test: (item: unknown) => unknown, plans: Plan[]): Step<unknown> {
  return defineAsyncStep('$recycle', () => {
    let resume = () => {};
    let fail: (error: unknown) => void = () => {};
    let hasMore = false;
    const loop = new Loop(test, plans, {
      wake: () => resume(),
      // While there are turns to come, one of them throws the error in its place.
      fail: (error) => (hasMore ? resume() : fail(error)),
    });
    const turn = async (send: Send<unknown>) => {
      const woken = new Promise<void>((resolve) => (resume = resolve));
      hasMore = true;
      const isBusy = loop.turn(send);
      hasMore = isBusy || loop.isWaiting;
      if (hasMore && !isBusy) await woken;
    };
    // A call makes one turn only, so that a slow reader holds the loop back.
    const next: AsyncCall<unknown> = (send, done) => {
      fail = done;
      turn(send).then(
        () => done(),
        (error) => done(asFailure('$recycle', error)),
      );
    };
    return {
      concurrency: 1,
      ordered: true,
      start: next,
      calls: (item) => (loop.put(item), [next]),
      more: () => (hasMore ? next : undefined),
      stop: (send, done) => (loop.close(false), next(send, done)),
      cancel: () => loop.close(true),
      close: () => loop.abandon(),
    };
  });
}
