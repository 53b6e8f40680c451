import { platform } from '#platform';
import { MOST_ITEMS } from './pace';

/** Milliseconds for which streams may work before timers and I/O get their turn. */
const SLICE = 10;
/** Milliseconds that one stream's turn should stay under. */
const TURN = 3;
/** Turns that move items read the clock. Of the others, which are short, only one in so many does. */
const GLANCE = 8;

let deadline: number | undefined;
let postponed = 0;
let lastLook = 0;
let untilLook = 0;

/** Reads the clock. */
export function look(): number {
  untilLook = GLANCE;
  return (lastLook = platform.now());
}

/** Runs a task soon: on the next tick, or after timers and I/O if streams have kept them waiting. */
export function schedule(task: () => void): void {
  if (!isOverdue(deadline === undefined || untilLook-- <= 0 ? look() : lastLook))
    return platform.nextTick(task);
  postponed++;
  platform.nextLoop(() => {
    // Each gets a share of the next slice, so that the first in line does not take it all.
    startSlice(look() + SLICE / postponed--);
    task();
  });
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
