// With thousands of targets each gets few items at a time, and the turns of its streams would be most of their cost.
import { NO_LOANS } from '../station/loan';
import { HEAVY } from '../station/pace';
import type { Station } from '../station/station';
import { countAsPassed, isClear, isUnseen, leadsOnlyTo } from './unseen';

/** Whether these streams, which are piped in a row, are synchronous steps and then one that gathers items. */
export function isQuietRow(row: readonly Station[]): boolean {
  const isStep = ({ traits, worker }: Station) => traits.isSync && worker.takeAtOnce;
  return row.at(-1)?.worker.gather !== undefined && row.slice(0, -1).every(isStep);
}

/** Takes a few items down such a row without turns, as far as they go. False if it cannot take them now. */
export function carryQuietly(row: readonly Station[], items: readonly unknown[]): boolean {
  const last = row[row.length - 1];
  if (!isUnseen(last)) return false;
  for (let at = 0; at < row.length; at++) {
    if (!isClear(row[at]) || (at > 0 && !leadsOnlyTo(row[at - 1], row[at]))) return false;
  }
  let rest = items;
  for (let at = 0; at < row.length - 1 && rest.length > 0; at++) rest = workOn(row[at], rest);
  if (rest.length === 0) return true;
  if (isClear(last) && last.worker.gather?.(rest)) countAsPassed(last, rest.length);
  else leave(last, rest);
  return true;
}

/** Gives what a step makes of the items. */
function workOn(station: Station, items: readonly unknown[]): unknown[] {
  const { inbox, outbox, worker } = station;
  const output: unknown[] = [];
  let at = 0;
  station.isTurning = true;
  try {
    for (; at < items.length && !station.stream.destroyed && worker.takeAtOnce?.(items[at]); at++) {
      while (outbox.size > 0 && !station.stream.destroyed) output.push(outbox.take());
    }
  } finally {
    station.isTurning = false;
  }
  inbox.total += at;
  if (at < items.length) leave(station, items.slice(at));
  return output;
}

/** Leaves items for a stream's next turn. */
function leave(station: Station, items: readonly unknown[]): void {
  const { inbox } = station;
  if (station.isRefusing) return;
  if (inbox.size > 0) for (const item of items) inbox.add(item);
  else inbox.accept({ items, weight: items.length * HEAVY, loans: NO_LOANS });
  station.wake();
}
