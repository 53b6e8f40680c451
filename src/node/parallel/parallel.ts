import { platform } from '#platform';
import { badArgument, checkChoice, readSettings } from '../../core/check';
import { fault } from '../../core/errors';
import { checkSize } from '../../transforms/basic/checks';
import { pathOf } from '../files/paths';
import { adoptWritable } from '../join/members';
import { Rejects, type RejectSettings } from '../parsers/rejects';
import { openStation, streamOf, type Station, type Stream } from '../shell';
import { NAME } from './messages';
import { TUNING } from './pace';
import { startThread } from './posts';
import type { Rules } from './sharing';
import { ParallelWorker } from './worker';

/** The settings of `$parallel`. */
export interface ParallelSettings extends RejectSettings {
  /** What the module's function is called with. Each thread gets a structured clone. */
  data?: unknown;
  /** How many worker threads to start at most. Default the number of available cores. */
  threads?: number;
  /** Whether output keeps the order of the input. Default true. */
  ordered?: boolean;
}

/**
 * Runs pure steps on worker threads. The default export of `module`, a path or a file URL, is a function of `data`
 * that returns a list of steps of `steamduct/core`. A step of your own runs once in each thread.
 * @example $parallel(new URL('errors.js', import.meta.url), { data: { level: 'error' } })
 */
export function $parallel<In = unknown, Out = unknown>(
  module: string | { readonly href: string },
  settings?: ParallelSettings,
): Stream<In, Out> {
  return streamOf(openParallel(module, settings));
}

/** The stream of `$parallel`. `overrides` decide where the work is done and in what pieces, but not its result. */
export function openParallel(
  module: unknown,
  settings: ParallelSettings = {},
  overrides?: Partial<Pick<Rules, 'tuning' | 'hire'>>,
): Station {
  const os = platform.load(NAME, 'os');
  const known = readSettings(NAME, settings, ['data', 'threads', 'ordered', 'rejects'], ['data']);
  const { data, threads = os.availableParallelism(), ordered = true, rejects } = known;
  const href = hrefOf(module);
  checkSize(NAME, 'threads', threads, 1);
  checkChoice(NAME, 'ordered', ordered, [true, false]);
  const setup = { href, data: cloneOf(data), hasRejects: rejects !== undefined };
  const side = setup.hasRejects ? adoptWritable(`${NAME}, rejects`, rejects) : undefined;
  const rules = { setup, threads, isOrdered: ordered, tuning: TUNING, hire: startThread, ...overrides };
  return openStation(
    { name: NAME },
    (station) => new ParallelWorker(station, rules, side && new Rejects(station, side)),
  );
}

function hrefOf(module: unknown): string {
  const path = pathOf(NAME, module);
  if (path === undefined || /^[a-z][\w+.-]+:\/\//i.test(path)) {
    const expected =
      'the path or file URL of a module that makes the steps, since each thread has to load it';
    throw badArgument(NAME, 'the first argument', expected, module);
  }
  return platform.load(NAME, 'url').pathToFileURL(path).href;
}

function cloneOf(data: unknown): unknown {
  try {
    return structuredClone(data);
  } catch (cause) {
    const problem = `data cannot pass between threads (${(cause as Error)?.message})`;
    throw fault('ERR_BAD_ARGUMENT', NAME, `${problem}. Put functions into the module.`, { cause });
  }
}
