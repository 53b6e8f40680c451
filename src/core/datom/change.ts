import { badArgument } from '../check';
import { fault } from '../errors';
import { tagOf } from '../shapes';
import type { Settings } from './create';
import { changeInstance, Dataclass } from './dataclass/dataclass';
import { checkKey, isKey } from './keys';
import { put, type Fields } from './values/containers';
import { copy, seal } from './values/copy';
import { merge } from './values/merge';

/** Changes a draft in place. */
export type Modifier = (draft: Fields) => unknown;

/** A copy of `original` as the modifier leaves it. */
export function change(where: string, settings: Settings, original: unknown, modifier?: Modifier): unknown {
  modifier ??= undefined;
  if (modifier !== undefined && typeof modifier !== 'function') {
    throw badArgument(where, 'the modifier', 'a function', modifier);
  }
  const thawed: object[] = [];
  const draft = copy(where, original, thawed) as Fields;
  if (typeof original !== 'object' || draft === original) return changeOther(where, original, modifier);
  if (modifier !== undefined) {
    const key = draft.$key;
    // It is set first so that the modifier has the last word.
    if (settings.dirty && !Array.isArray(draft)) draft.$dirty = true;
    if (modifier(draft) !== undefined) refuseAsync(where, 'the modifier', modifier);
    if (draft.$key !== key && isKey(key)) checkKey(where, draft.$key);
  }
  return seal(where, draft, settings.freeze, thawed);
}

/** The modifier for the arguments of `set`: a property and its value, or objects to merge in. */
export function setter(args: unknown[]): Modifier {
  if (typeof args[0] === 'object') return (draft) => merge('set', draft, args);
  const key = propertyKey('set', args[0]);
  if (args.length !== 2) throw badArgument('set', `what follows '${key}'`, 'one value', args.slice(1));
  return (draft) => put(draft, key, args[1]);
}

/** The name of a property. Refuses anything but a text or a number. */
export function propertyKey(where: string, key: unknown): string {
  if (typeof key === 'string' || typeof key === 'number') return String(key);
  throw badArgument(where, 'the name of the property', 'a text or a number', key);
}

/** Refuses an async function, the rest of whose work would come too late. */
export function refuseAsync(where: string, what: string, fn: unknown): void {
  if (tagOf(fn) !== 'AsyncFunction') return;
  const fix = `Await what it needs before you call ${where}.`;
  throw fault('ERR_ASYNC_FUNCTION', where, `${what} is async, and nothing would wait for it. ${fix}`);
}

function changeOther(where: string, original: unknown, modifier?: Modifier): Dataclass {
  if (!(original instanceof Dataclass)) {
    const expected = 'a datom, a plain object, a list or an instance of a data class';
    throw badArgument(where, 'the value to change', expected, original);
  }
  refuseAsync(where, 'the modifier', modifier);
  return changeInstance(where, original, modifier);
}
