import { fault } from '../../../core/errors';
import { show } from '../../../core/show';
import { NULL } from '../../../core/symbols';

/** Refuses an item that is neither a list nor an object of fields. `row` counts from 1. */
export function checkRow(where: string, item: unknown, row: number): asserts item is object {
  if (Array.isArray(item) || Object.prototype.toString.call(item) === '[object Object]') return;
  const shown = show(item === NULL ? null : item);
  throw fault('ERR_BAD_ITEM', where, `row ${row} must be a list of cells or an object, but is ${shown}.`);
}

/** An object's values under these names. What every object inherits, such as `constructor`, is no value. */
export function valuesOf(item: object, names: readonly string[]): unknown[] {
  return names.map((name) =>
    Object.hasOwn(item, name) || !(name in Object.prototype)
      ? (item as Record<string, unknown>)[name]
      : undefined,
  );
}
