import { platform } from '#platform';
import { badArgument, readSettings } from '../../core/check';
import { planOf } from '../../core/step/define';
import { $sort as $sortStep, type SortSettings as OrderSettings } from '../../transforms/gather/sort';
import { readOrder } from '../../transforms/gather/sorting/order';
import { anchored, pathOf } from '../files/paths';
import { streamOf, type Stream } from '../shell';
import { openSteps } from '../workers/steps';
import { sortOnDisk } from './sorting/on-disk';

/** The settings of `$sort`. */
export interface SortSettings<T, Key = T> extends OrderSettings<T, Key> {
  /** Bytes of items to hold. The rest waits in temporary files. With this setting, copies of the items come out. */
  memory?: number;
  /** The folder in which it makes a private one for those files. Default: the system's. */
  temp_dir?: string | URL;
}

const WHERE = '$sort';

/**
 * Sends all items at the end, sorted stably. It compares numbers, texts (by code unit), booleans, dates,
 * and lists element by element. Mixed types are an error. With `memory`, the input may be of any size.
 * @example lines.pipe($sort({ memory: 64e6 }))
 */
export function $sort<T, Name extends keyof T>(settings: SortSettings<T, T[Name]> & { key: Name }): Stream<T>;
export function $sort<T, Key = T>(settings?: SortSettings<T, Key>): Stream<T>;
export function $sort(settings: SortSettings<unknown> = {}): Stream<unknown> {
  settings = readSettings(WHERE, settings, ['direction', 'key', 'sorter', 'memory', 'temp_dir']);
  const { memory = Infinity, temp_dir, ...order } = settings;
  if (typeof memory !== 'number' || !(memory > 0)) {
    throw badArgument(WHERE, 'memory', 'a number of bytes above 0, such as 64e6', memory);
  }
  const folder = temp_dir === undefined ? undefined : readFolder(temp_dir);
  const step =
    memory === Infinity
      ? $sortStep(order)
      : sortOnDisk(readOrder(order), memory, folder ?? anchored(platform.load(WHERE, 'os').tmpdir()));
  return streamOf(openSteps([planOf(WHERE, step)]));
}

function readFolder(given: unknown): string {
  const path = pathOf(WHERE, given);
  if (path === undefined) throw badArgument(WHERE, 'temp_dir', 'a path or a file: URL', given);
  return anchored(path);
}
