import { platform } from '#platform';
import { fault } from '../../core/errors';
import { readLimit, type LimitSettings } from '../../transforms/formats/reading/limit';
import { explained } from '../files/system';
import { layoutOf, type Layout, type Wording } from '../lines/layout';
import type { Pump } from '../pump/pump';
import { Lookout } from './lookout';
import { Tail, type TailSettings } from './tail';
import { WholeLines } from './whole-lines';

type Settings = TailSettings & Wording & LimitSettings;

/** The bytes of the whole lines that come to stand at a path, in this file and those that take its place. It never ends. */
export async function* bytesOfFollowing(
  pump: Pump,
  path: string,
  settings: Settings,
): AsyncGenerator<Buffer> {
  const { station } = pump;
  const { name } = station.traits;
  let first: Layout | undefined;
  const begin = (head: Buffer) => {
    const layout = layoutOf(name, head, settings);
    first ??= layout;
    if (layout.name === first.name) return new WholeLines(name, layout, readLimit(name, settings));
    const problem = `the file was in '${first.name}', but now starts as one in '${layout.name}'.`;
    throw fault('ERR_FILE_CHANGED', name, `${problem} Follow it anew.`);
  };
  const lookout = new Lookout(
    station,
    path,
    settings,
    (fd, id, start) => new Tail(fd, id, start, settings, begin),
  );
  let isMarked = false;
  pump.bytesRead = 0;
  try {
    for await (const bytes of rounds(pump, lookout)) {
      // One mark, for the one decoder, stands for those of all the files.
      if (!isMarked && first?.mark.length) yield platform.Buffer.from(first.mark);
      isMarked = true;
      pump.bytesRead += bytes.length;
      yield bytes;
    }
  } catch (error) {
    throw explained(error, 'read', path);
  } finally {
    await lookout.close();
  }
}

/**
 * A program writes on to a log that was moved until it is told to open the new one. So the old file is the current
 * one until the new has data, and is still read after that, until it is deleted or the next takes over.
 */
async function* rounds(pump: Pump, lookout: Lookout): AsyncGenerator<Buffer> {
  const { tails } = lookout;
  let former: Tail | undefined;
  for (;;) {
    await pump.until(() => lookout.hasNews);
    lookout.hasNews = false;
    const { failure } = lookout;
    const [current, ...newer] = tails.filter((tail) => tail !== former);
    // Asked first, so that all that went to the old files before is read before.
    const isReplaced = newer.length > 1 || (newer.length === 1 && !(await newer[0].isEmpty()));
    if (former) {
      yield* former.read(true);
      if (isReplaced || former.isDeleted) {
        yield* former.rest();
        await lookout.drop(former);
        former = undefined;
      }
    }
    if (current) yield* current.read(isReplaced);
    if (isReplaced) {
      yield* current.rest();
      former = current;
      lookout.hasNews = true;
    } else if (failure) throw failure;
  }
}
