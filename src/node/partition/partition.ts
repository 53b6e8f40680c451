import { checkChoice, checkSyncFunction, readSettings } from '../../core/check';
import { keyReader, type Field } from '../../transforms/gather/keys/reader';
import type { Branch } from '../join/types';
import { openStation, streamOf, type AnyStream, type Stream } from '../shell';
import { PartitionWorker } from './partition-worker';
import type { Make } from './targets';

/** The settings of `$partition`. */
export interface PartitionSettings {
  /** The items of a key come together, so its target is closed when the key changes. A key that comes again is an error. */
  sorted?: boolean;
}

/**
 * Writes each item to the target that `make` returns on the first use of its key, and passes it on.
 * `key` is a property, an index or a function. `name` is the key as a safe file name.
 * @example $partition('city', (city, name) => [$as_csv(), new_stream('write', { file: `${name}.csv` })])
 */
export function $partition<T, Key>(
  key: (item: T) => Key,
  make: (key: Key, name: string) => Branch<NoInfer<T>>,
  settings?: PartitionSettings,
): Stream<T, T>;
export function $partition<T, const Name extends PropertyKey>(
  key: Name,
  make: (key: Field<NoInfer<T>, Name>, name: string) => Branch<NoInfer<T>>,
  settings?: PartitionSettings,
): Stream<T, T>;
export function $partition(key: unknown, make: unknown, settings: PartitionSettings = {}): AnyStream {
  const keyOf = keyReader('$partition', key);
  checkSyncFunction('$partition', 'make', make);
  const { sorted = false } = readSettings('$partition', settings, ['sorted']);
  checkChoice('$partition', 'sorted', sorted, [true, false]);
  const traits = { name: '$partition', isSink: true, isKeeper: true };
  return streamOf(
    openStation(traits, (station) => new PartitionWorker(station, keyOf, make as Make, sorted)),
  );
}
