import { fault } from '../../errors';
import { isPlainObject } from '../../shapes';

/** An object, seen as its properties. */
export type Fields = Record<string, unknown>;

/** Whether a value is a plain object or an array: the two kinds that are copied and frozen. */
export function isContainer(value: unknown): value is Fields {
  return isPlainArray(value) || isPlainObject(value);
}

/** Whether a value is an array of any realm, but of no subclass. */
export function isPlainArray(value: unknown): value is unknown[] {
  if (!Array.isArray(value)) return false;
  return value.constructor === Array || Array.isArray(Object.getPrototypeOf(value));
}

/** Sets a property as data, also one named `__proto__`. */
export function put(target: Fields, key: string, value: unknown): void {
  if (key !== '__proto__') target[key] = value;
  else Object.defineProperty(target, key, { value, writable: true, enumerable: true, configurable: true });
}

/** A new container of the same kind, with `convert` applied to each value. */
export function mapValues(source: Fields, convert: (value: unknown) => unknown): Fields {
  if (Array.isArray(source)) return Array.from(source, (value) => convert(value)) as unknown as Fields;
  const result: Fields = Object.getPrototypeOf(source) === null ? Object.create(null) : {};
  for (const key of Object.keys(source)) put(result, key, convert(source[key]));
  return result;
}

/** Lists `root` and the containers in it, each once and after its contents. It takes any depth, but no cycle. */
export function listContainers(where: string, root: Fields): Set<Fields> {
  const finished = new Set<Fields>();
  const entered = new Set([root]);
  const path = [{ name: '', container: root, keys: Object.keys(root) }];
  while (path.length > 0) {
    const { container, keys } = path[path.length - 1];
    const name = keys.pop();
    if (name === undefined) {
      finished.add(container);
      path.pop();
      continue;
    }
    const child = container[name];
    if (!isContainer(child) || finished.has(child)) continue;
    path.push({ name, container: child, keys: Object.keys(child) });
    if (entered.has(child)) throw cycle(where, path.map((step) => step.name).slice(1));
    entered.add(child);
  }
  return finished;
}

/** The error for a path of properties that leads back into itself. */
export function cycle(where: string, path: string[]): Error {
  const names = path.length > 12 ? path.toSpliced(6, path.length - 12, '…') : path;
  const fix = 'Store an id in place of the reference.';
  const problem = `'${names.join('.')}' refers back to an object that contains it, which makes a cycle.`;
  return fault('ERR_CYCLE', where, `${problem} ${fix}`);
}
