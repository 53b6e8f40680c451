import { badArgument, checkSyncFunction } from '../../core/check';
import type { Step } from '../../core/step/protocol';
import { defineFold, type Fold } from './keys/fold';
import type { GroupSettings } from './keys/groups';
import type { Field } from './keys/reader';

/**
 * Folds the items of each key, starting from `make_initial(key)`. Sends `[key, value]` in the order of first sight.
 * @example $reduce_by('city', (sum, row) => sum + row.amount, () => 0)
 */
export function $reduce_by<T, Key, Value>(
  key: (item: T) => Key,
  fn: (value: Value, item: T) => Value,
  make_initial: (key: Key) => Value,
  settings?: GroupSettings,
): Step<T, [Key, Value]>;
export function $reduce_by<T, const Name extends PropertyKey, Value>(
  key: Name,
  fn: (value: Value, item: T) => Value,
  make_initial: (key: Field<T, Name>) => Value,
  settings?: GroupSettings,
): Step<T, [Field<T, Name>, Value]>;
export function $reduce_by(
  key: unknown,
  fn: Fold['add'],
  make_initial: (key: never) => unknown,
  settings: GroupSettings = {},
): Step<unknown> {
  checkSyncFunction('$reduce_by', 'fn', fn);
  if (typeof make_initial !== 'function') {
    const expected = 'a function that makes a new value for each key, such as () => 0';
    throw badArgument('$reduce_by', 'make_initial', expected, make_initial);
  }
  checkSyncFunction('$reduce_by', 'make_initial', make_initial);
  return defineFold('$reduce_by', key, { start: make_initial as Fold['start'], add: fn }, settings);
}
