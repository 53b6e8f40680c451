// Short cuts to a sink whose output nobody sees. With thousands of targets each gets few items at a time, and the turns
// of its streams would be most of their cost. And a writer's strings need not be made only to be encoded.
import { lendPage, takePageBack } from '../../bytes/page';
import { NO_LOANS } from '../station/loan';
import { HEAVY } from '../station/pace';
import { hasForeignReader } from '../station/readers';
import type { Station } from '../station/station';
import { isOnLane } from './delivery';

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
  for (let at = 0; at < row.length - 1 && rest.length > 0; at++) {
    const [step, input] = [row[at], rest];
    rest = at === row.length - 2 ? printing(step, last, () => workOn(step, input)) : workOn(step, input);
  }
  if (rest.length === 0) return true;
  if (isClear(last) && last.worker.gather?.(rest)) countAsPassed(last, rest.length);
  else leave(last, rest);
  return true;
}

/** Does a turn's work of a step. If only a file would see its strings, it may print their bytes instead. */
export function printingIfUnseen<T>(step: Station, work: () => T): T {
  const [sink] = step.readers;
  const isNext = step.worker.printer && sink && step.outbox.size === 0 && leadsOnlyTo(step, sink);
  return isNext && isClear(sink) && isUnseen(sink) ? printing(step, sink, work) : work();
}

function printing<T>(step: Station, sink: Station, work: () => T): T {
  const { printer } = step.worker;
  if (!printer || !sink.worker.takesPage) return work();
  const page = lendPage(printer);
  try {
    return work();
  } finally {
    takePageBack(printer, page);
    if (page.items > 0 && !step.stream.destroyed && !sink.stream.destroyed) {
      sink.worker.gatherPage?.(page);
      step.outbox.total += page.items;
      countAsPassed(sink, page.items);
    }
  }
}

/** Whether a sink's output reaches nobody, now or later: a reader that comes after a discard gets an error. */
function isUnseen(sink: Station): boolean {
  const { readers } = sink;
  if (hasForeignReader(sink)) return false;
  return readers.length === 0 ? sink.hasDiscarded : readers.every((to) => to.traits.isPassive && isUnseen(to));
}

function countAsPassed({ inbox, outbox, readers }: Station, count: number): void {
  inbox.total += count;
  outbox.total += count;
  for (const to of readers) countAsPassed(to, count);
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

function isClear({ state, inbox, outbox, gates, isTurning, stream }: Station): boolean {
  const isIdle = inbox.size + outbox.size + gates === 0 && !isTurning;
  return isIdle && state.input === 'open' && state.health === 'well' && !stream.destroyed;
}

function leadsOnlyTo(from: Station, to: Station): boolean {
  const { readers, stream } = from;
  if (readers.length !== 1 || readers[0] !== to) return false;
  return stream.readableFlowing === true && stream.readableLength === 0 && isOnLane(from);
}
