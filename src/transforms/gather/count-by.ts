import type { Step } from '../../core/step/protocol';
import { defineFold } from './keys/fold';
import type { GroupSettings } from './keys/groups';
import type { Field } from './keys/reader';

const COUNT = { start: () => 0, add: (count: unknown) => (count as number) + 1 };

/**
 * Sends `[key, count]` for each key, in the order of first sight. `key` is a property, an index or a function.
 * @example pull(['a', 'bc', 'd'], $count_by('length'), $drain({ sink: [] })) // [[1, 2], [2, 1]]
 */
export function $count_by<T, Key>(key: (item: T) => Key, settings?: GroupSettings): Step<T, [Key, number]>;
export function $count_by<T, const Name extends PropertyKey>(
  key: Name,
  settings?: GroupSettings,
): Step<T, [Field<T, Name>, number]>;
export function $count_by(key: unknown, settings: GroupSettings = {}): Step<unknown> {
  return defineFold('$count_by', key, COUNT, settings);
}
