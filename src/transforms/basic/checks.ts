import { badArgument, checkCount } from '../../core/check';
import { fault, type SteamductError } from '../../core/errors';
import { show } from '../../core/show';

/** Refuses arguments to a factory that takes none, which would otherwise be ignored without a word. */
export function checkNoArguments(where: string, args: readonly unknown[], fix = `Write ${where}().`): void {
  if (args.length === 0) return;
  throw fault('ERR_BAD_ARGUMENT', where, `takes no arguments, but got ${show(args[0])}. ${fix}`);
}

/** Refuses anything but a whole number of at least `least`. Infinity is not one. */
export function checkSize(where: string, what: string, value: unknown, least: number): void {
  checkCount(where, what, value, least);
  if (value === Infinity) throw badArgument(where, what, 'finite', value);
}

/** The error for an item that is not what `expected` describes. */
export function badItem(where: string, expected: string, item: unknown, fix: string): SteamductError {
  return fault('ERR_BAD_ITEM', where, `each item must be ${expected}, but one is ${show(item)}. ${fix}`);
}

/** Whether a value can name a property. */
export function isPropertyKey(value: unknown): value is PropertyKey {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'symbol';
}
