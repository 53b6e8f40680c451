import { platform } from '#platform';
import { MOST_ITEMS } from './pace';

/** Milliseconds for which streams may work before timers and I/O get their turn. */
const SLICE = 10;
/** Milliseconds that one stream's turn should stay under. */
const TURN = 3;
/** Turns that move items read the clock. Of the others, which are short, only one in so many does. */
const GLANCE = 8;

let deadline: number | undefined;
/** The break for timers and I/O that is under way. */
let pause: Promise<void> | undefined;
let lastLook = 0;
let untilLook = 0;

/** Reads the clock. */
export function look(): number {
  untilLook = GLANCE;
  return (lastLook = platform.now());
}

/**
 * Runs a task on the next tick, or after timers and I/O if streams have kept them waiting, and tells whether it is
 * the former. Either way tasks run in the order in which they came, so the clock does not change the order of calls.
 */
export function schedule(task: () => void): boolean {
  if (!pause && !isOverdue(deadline === undefined || untilLook-- <= 0 ? look() : lastLook)) {
    platform.nextTick(task);
    return true;
  }
  pause ??= new Promise((resolve) =>
    platform.nextLoop(() => {
      pause = undefined;
      startSlice(look() + SLICE);
      resolve();
    }),
  );
  // Unlike a list of tasks, a promise keeps the async context of each.
  void pause.then(() => platform.nextTick(task));
  return false;
}

/** Whether streams have worked for a whole slice without a break. */
export function isOverdue(now: number): boolean {
  if (deadline !== undefined) return now > deadline;
  startSlice(now + SLICE);
  return false;
}

/** How many items to take next time, given that `quota` of them took this long. */
export function nextQuota(quota: number, milliseconds: number): number {
  if (milliseconds > TURN) return Math.ceil((quota * TURN) / milliseconds / 2);
  return Math.min(MOST_ITEMS, quota * 2);
}

function startSlice(end: number): void {
  if (deadline === undefined) platform.nextLoop(() => (deadline = undefined));
  deadline = end;
}
