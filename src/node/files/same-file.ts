import { platform } from '#platform';
import type { BigIntStats } from 'node:fs';
import { fault } from '../../core/errors';
import { allUpstream, type Station } from '../shell';
import { ledgerOf, noteWrite, plans, survey, type Ledger, type Plan } from './ledger';
import { locate, realPath } from './place';
import { call, EXACT, identityOf } from './system';

/** So many writes of a chain walk all of it. Later ones look only at what is new, or the cost would be quadratic. */
const THOROUGH = 8;

/** Notes a stream's file before it is opened, so that the first of two writes to it is refused already. */
export function planWrite(writer: Station, path: string, isAppending: boolean, isAtomic: boolean): Plan {
  const plan = {
    path,
    isAdding: isAppending && !isAtomic,
    isAtomic,
    began: Infinity,
    ended: Infinity,
    marks: [],
  };
  plans().set(writer, plan);
  return plan;
}

/** A reader has opened its file. Tells the writers of its chain, which cannot look up past a foreign stream. */
export function claimForReading(reader: Station, stats: BigIntStats, path: string): void {
  const identity = identityOf(stats);
  if (identity === undefined) return;
  const ledger = survey(reader);
  if (ledger.written.has(identity)) throw sameFile(path);
  ledger.read.add(identity);
  ledger.newReads.delete(reader.stream);
}

/**
 * A writer is about to open its file. Tells whether it may make a new one without `checkSoleWrite`: among many writes in
 * place, it is enough that the second one for a file finds it there.
 */
export function announceOpening(writer: Station): boolean {
  const ledger = survey(writer);
  if (ledger.openings++ >= THOROUGH) return !ledger.hasAtomic;
  survey(writer, true);
  return false;
}

/** Refuses a file that another stream of the same chain writes too, since one would overwrite the other. */
export async function checkSoleWrite(writer: Station): Promise<void> {
  const ledger = current(writer);
  const own = plans().get(writer);
  if (!own || (ledger.newWrites.size === 1 && ledger.writes.size === 0 && !ledger.looking)) return;
  const looks = [...ledger.newWrites].map(async (plan) => {
    plan.marks = await marksOf(plan);
    for (const mark of plan.marks) noteWrite(current(writer), mark, plan);
  });
  ledger.newWrites.clear();
  await awaitLooks(ledger, looks);
  if (!own.marks.some((mark) => hasRival(own, mark, current(writer).writes.get(mark)))) return;
  const problem = `two streams of the same chain write '${own.path}', and one would overwrite the other.`;
  const fix = "Send the items to one stream, give each its own file, or let both 'append' without 'atomic'.";
  throw fault('ERR_SAME_FILE', 'new_stream', `${problem} ${fix}`);
}

/** Refuses to write in place to a file that the same chain reads, by any name or link. */
export async function checkNotRead(
  writer: Station,
  stats: BigIntStats | undefined,
  path: string,
): Promise<void> {
  const identity = identityOf(stats);
  if (identity === undefined) return;
  const ledger = current(writer);
  const looks = [...ledger.newReads.values()].map(async (file) => {
    const other = await identify(file);
    if (other !== undefined) current(writer).read.add(other);
  });
  ledger.newReads.clear();
  await awaitLooks(ledger, looks);
  if (current(writer).read.has(identity) || (await isMatchedAbove(writer, path))) throw sameFile(path);
}

/** Whether a glob above has found the file, and hands its paths straight to a stage that will read them. */
async function isMatchedAbove(writer: Station, path: string): Promise<boolean> {
  const opensPaths = ({ to }: Station['below'][number]) =>
    ['$flat_map', '$read_file'].includes(to.traits.name);
  const globs = allUpstream(writer).filter(({ traits, below }) => traits.matches && below.some(opensPaths));
  if (globs.length === 0) return false;
  const names = [path, await realPath(path, {}).catch(() => path)].map((one) =>
    platform.load('new_stream', 'path').resolve(one),
  );
  return globs.some(({ traits }) => names.some((name) => traits.matches?.has(name)));
}

/** A writer has opened its file, to write in place. */
export function claimForWriting(writer: Station, stats: BigIntStats | undefined): void {
  const identity = identityOf(stats);
  if (identity === undefined) return;
  const [ledger, plan] = [current(writer), plans().get(writer)];
  ledger.written.add(identity);
  // On a disk that ignores case, a later write may know the new file by no other mark.
  if (plan?.marks.length) noteWrite(ledger, identity, plan);
}

function current(writer: Station): Ledger {
  return ledgerOf(writer) ?? survey(writer);
}

function awaitLooks(ledger: Ledger, looks: Promise<void>[]): Promise<unknown> | undefined {
  if (looks.length > 0) ledger.looking = Promise.all([ledger.looking, ...looks]).then(() => {});
  return ledger.looking;
}

function hasRival(own: Plan, mark: string, writes: Iterable<Plan> = []): boolean {
  for (const other of writes) {
    if (other === own || (other.isReplaced && other.identity === mark)) continue;
    if (other.ended > own.began && !(other.isAdding && own.isAdding)) return true;
  }
  return false;
}

/** What a file is known by: its real path, and its inode if it exists. A device may take any number of writes. */
async function marksOf(plan: Plan): Promise<string[]> {
  const place = await locate(plan.path, {}).catch(() => undefined);
  const identity = (plan.identity = identityOf(place?.stats));
  // Writes through one descriptor follow each other, as those to a device do.
  if (!place || place.descriptor === 1 || place.descriptor === 2 || (place.stats && !identity)) return [];
  // Its folder may be yet to make.
  const path = await realPath(place.path, {}).catch(() => place.path);
  return [...new Set([place.path, path, identity ?? path])];
}

/** A file that cannot be looked at has no identity. Opening it will tell why. */
function identify(file: string | number): Promise<string | undefined> {
  const looking = call<BigIntStats>({}, typeof file === 'number' ? 'fstat' : 'stat', file, EXACT);
  return looking.then(identityOf, () => undefined);
}

function sameFile(path: string): Error {
  const fix =
    "Write to another file, or add the hint 'atomic' to the write, which replaces the file at the end.";
  return fault('ERR_SAME_FILE', 'new_stream', `the same chain reads and writes '${path}'. ${fix}`);
}
