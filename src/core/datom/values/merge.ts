import { badArgument } from '../../check';
import { isPlainObject } from '../../shapes';
import { put, type Fields } from './containers';

/** Puts the properties of each source into `target`, later over earlier. Null and undefined add nothing. */
export function merge(where: string, target: Fields, sources: readonly unknown[]): Fields {
  for (const source of sources) {
    if (source === null || source === undefined) continue;
    if (!isPlainObject(source)) throw badArgument(where, 'what is merged in', 'a plain object', source);
    for (const key of Object.keys(source)) put(target, key, source[key]);
  }
  return target;
}
