import { fileReadBy } from '../foreign/foreign';
import { stationOf, streamsAround, type Station } from '../shell';
import { shared } from './shared';

/** The file that a stream is going to write. */
export interface Plan {
  path: string;
  /** It only adds to the end, which leaves alone what others add. */
  isAdding: boolean;
  isAtomic: boolean;
  /** When it was first seen in its chain, and when it was through, as `moment` counts. Only writes that overlap clash. */
  began: number;
  ended: number;
  /** What the file is known by, once it has been looked at. */
  marks: string[];
  /** The one of them that stands for its inode, and whether that is being given up, so that a new file may get it. */
  identity?: string;
  isReplaced?: boolean;
}

/** What is known of the files of one chain. It is shared, so that each stream need not walk the chain again. */
export interface Ledger {
  /** The ledger that has taken over, since two chains have turned out to be one. */
  heir?: Ledger;
  /** How many streams it covers, and how many of its writes have opened their files. */
  size: number;
  openings: number;
  /** One of its writes is atomic, so a file that does not exist may be spoken for. */
  hasAtomic: boolean;
  /** The identities of the files that are read, and of those that are written in place. */
  read: Set<string>;
  written: Set<string>;
  /** The writes, by each mark of their files. */
  writes: Map<string, Set<Plan>>;
  /** The reads and writes whose files nobody has looked at yet. */
  newReads: Map<object, string | number>;
  newWrites: Set<Plan>;
  /** Resolves when all looks that have begun are through. */
  looking?: Promise<unknown>;
}

const ledgers = shared('ledgers', () => new WeakMap<object, Ledger>());

const clock = shared('moments', () => ({ now: 0 }));

/** A number that is higher than all before it. */
export const moment = () => ++clock().now;

/** The plan of each stream that writes. */
export const plans = shared('plans', () => new WeakMap<Station, Plan>());

/**
 * The ledger of a stream's chain. The walk ends at streams that have one, unless it `isThorough`: those may have been
 * joined to others since.
 */
export function survey(start: Station, isThorough = false): Ledger {
  let ledger = ledgerOf(start) ?? newLedger();
  const found = new Set<object>([start.stream]);
  for (const stream of found) {
    const station = stationOf(stream);
    const known = station && ledgerOf(station);
    if (known) ledger = merge(ledger, known);
    else enter(ledger, stream, station);
    if (!known || isThorough || station === start) for (const next of streamsAround(stream)) found.add(next);
  }
  return ledger;
}

/** The ledger of a stream, if a walk has come by. */
export function ledgerOf(station: Station): Ledger | undefined {
  let ledger = ledgers().get(station);
  while (ledger?.heir) ledger = ledger.heir;
  return ledger;
}

/** Files a write under one mark of its file. */
export function noteWrite({ writes }: Ledger, mark: string, plan: Plan): void {
  writes.set(mark, (writes.get(mark) ?? new Set<Plan>()).add(plan));
}

function enter(ledger: Ledger, stream: object, station: Station | undefined): void {
  const file = station ? station.traits.reads : fileReadBy(stream);
  if (file !== undefined) ledger.newReads.set(stream, file);
  // A foreign stream such as stdout serves many chains, and does not make them one.
  if (!station) return;
  ledgers().set(station, ledger);
  ledger.size++;
  const plan = plans().get(station);
  if (plan) ledger.newWrites.add(plan);
  if (plan) plan.began = Math.min(plan.began, moment());
  if (plan?.isAtomic) ledger.hasAtomic = true;
}

/** The smaller goes into the larger, which keeps the cost of all merges near linear. */
function merge(one: Ledger, other: Ledger): Ledger {
  if (one === other) return one;
  const [from, to] = one.size < other.size ? [one, other] : [other, one];
  from.heir = to;
  to.size += from.size;
  to.openings += from.openings;
  to.hasAtomic ||= from.hasAtomic;
  for (const identity of from.read) to.read.add(identity);
  for (const identity of from.written) to.written.add(identity);
  for (const [mark, writes] of from.writes) for (const plan of writes) noteWrite(to, mark, plan);
  for (const [stream, file] of from.newReads) to.newReads.set(stream, file);
  for (const plan of from.newWrites) to.newWrites.add(plan);
  if (from.looking) to.looking = Promise.all([to.looking, from.looking]).then(() => {});
  return to;
}

function newLedger(): Ledger {
  return {
    size: 0,
    openings: 0,
    hasAtomic: false,
    read: new Set(),
    written: new Set(),
    writes: new Map(),
    newReads: new Map(),
    newWrites: new Set(),
  };
}
