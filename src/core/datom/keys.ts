import { fault } from '../errors';
import { isPlainObject } from '../shapes';
import { show } from '../show';
import type { AnyDatom, Key, Sigil } from './types';

/** The sigils, as messages list them. */
export const SIGILS = '^ < > ~ [ ]';

/** Whether a character is a sigil. */
export function isSigil(char: string): boolean {
  return char === '^' || char === '<' || char === '>' || isSystemSigil(char);
}

/** Whether a character is a sigil of the system level. */
export function isSystemSigil(char: string): boolean {
  return char === '~' || char === '[' || char === ']';
}

/** Whether a value is a sigil followed by a name. */
export function isKey(value: unknown): value is Key {
  return typeof value === 'string' && value.length > 1 && isSigil(value[0]);
}

/** Whether a value is a plain object with a valid `$key`. */
export function isDatom(value: unknown): value is AnyDatom {
  return isPlainObject(value) && isKey(value.$key);
}

/** Refuses anything but a key. */
export function checkKey(where: string, key: unknown): asserts key is Key {
  if (isKey(key)) return;
  const fix = `Write a sigil (one of ${SIGILS}) and a name, such as '^number'.`;
  throw fault('ERR_BAD_KEY', where, `${show(key)} is not a key. ${fix}`);
}

/** The key for a name, which must not bring a sigil of its own. */
export function keyFor(where: string, sigil: Sigil, name: unknown): Key {
  if (typeof name === 'string' && name !== '' && !isSigil(name[0])) return `${sigil}${name}`;
  const fix = `Write a text that starts with no sigil (${SIGILS}), such as 'number'.`;
  throw fault('ERR_BAD_KEY', where, `${show(name)} is not a name. ${fix}`);
}
