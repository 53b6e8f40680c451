import { isPlainObject } from '../shapes';
import { checkKey } from './keys';
import type { AnyDatom } from './types';
import type { Fields } from './values/containers';
import { seal } from './values/copy';
import { merge } from './values/merge';

/** How a `Datom` instance makes and changes datoms. */
export interface DatomSettings<Merges extends boolean = boolean> {
  /** Whether a plain object given as the value is merged into the datom, and not its `$value`. Default true. */
  merge_values?: Merges;
  /** Whether results are frozen. Default true. */
  freeze?: boolean;
  /** Whether a change sets `$dirty: true`. Default false. */
  dirty?: boolean;
}

/** Settings with the defaults filled in. */
export type Settings = Readonly<Required<DatomSettings>>;

/** The settings of `DATOM`. */
export const DEFAULTS: Settings = Object.freeze({ merge_values: true, freeze: true, dirty: false });

/** Makes a datom of a key, a value unless that is undefined, and further objects. */
export function create(
  where: string,
  settings: Settings,
  key: unknown,
  value: unknown,
  others: readonly unknown[] = [],
): AnyDatom {
  checkKey(where, key);
  const isMerged = settings.merge_values && isPlainObject(value);
  const d: Fields = isMerged || value === undefined ? { $key: key } : { $key: key, $value: value };
  if (isMerged) merge(where, d, [value]);
  merge(where, d, others);
  d.$key = key;
  return seal(where, d, settings.freeze) as AnyDatom;
}
