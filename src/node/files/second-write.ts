import type { BigIntStats } from 'node:fs';
import { fault } from '../../core/errors';
import { stationOf, type Station } from '../shell';
import { followLinks } from './paths';
import { chainOf, identityOf } from './same-file';
import { call } from './system';

/** The file that a stream is going to write. */
interface Plan {
  path: string;
  /** It only adds to the end, which leaves alone what others add. */
  isAdding: boolean;
  marks?: Promise<string[]>;
}

const plans = new WeakMap<Station, Plan>();

/** Notes a stream's file before it is opened, so that the first of two writes to it is refused already. */
export function planWrite(writer: Station, path: string, isAdding: boolean): void {
  plans.set(writer, { path, isAdding });
}

/** Refuses a file that another stream of the same chain writes too, since one would overwrite the other. */
export async function checkSoleWrite(writer: Station): Promise<void> {
  const own = plans.get(writer);
  if (!own) return;
  const rivals = chainOf(writer)
    .map(stationOf)
    .flatMap(
      (station) => (station && !station.isDone && !station.stream.destroyed && plans.get(station)) || [],
    )
    .filter(({ isAdding }) => !isAdding || !own.isAdding);
  if (rivals.length === 0) return;
  const [marks, ...others] = await Promise.all(
    [own, ...rivals].map((plan) => (plan.marks ??= marksOf(plan))),
  );
  if (!others.some((other) => other.some((mark) => marks.includes(mark)))) return;
  const problem = `two streams of the same chain write '${own.path}', and one would overwrite the other.`;
  const fix = "Send the items to one stream, give each its own file, or let both 'append'.";
  throw fault('ERR_SAME_FILE', 'new_stream', `${problem} ${fix}`);
}

/** What a file is known by: its real path, and its inode if it exists. A device may take any number of writes. */
async function marksOf({ path }: Plan): Promise<string[]> {
  // Its folder may be yet to make.
  const realPath = () => followLinks(path, {}).catch(() => path);
  try {
    const identity = identityOf(await call<BigIntStats>({}, 'stat', path, { bigint: true }));
    return identity === undefined ? [] : [await realPath(), identity];
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ENOENT' ? [await realPath()] : [];
  }
}
