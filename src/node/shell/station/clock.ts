import { platform } from '#platform';
import { MOST_ITEMS } from './pace';

/** Milliseconds for which streams may work before timers and I/O get their turn. */
const SLICE = 10;
/** Milliseconds that one stream's turn should stay under. */
const TURN = 3;

let deadline: number | undefined;
let postponed = 0;

/** Runs a task soon: on the next tick, or after timers and I/O if streams have kept them waiting. */
export function schedule(task: () => void): void {
  if (!isOverdue(platform.now())) return platform.nextTick(task);
  postponed++;
  platform.nextLoop(() => {
    // Each gets a share of the next slice, so that the first in line does not take it all.
    startSlice(platform.now() + SLICE / postponed--);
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
