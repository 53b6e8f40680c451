import { badArgument } from '../../../core/check';
import { fault, type SteamductError } from '../../../core/errors';
import { listed } from '../../../core/show';
import type { Guide } from './grammar';
import { OPEN_LIST, OPEN_OBJECT, QUOTE } from './marks';

const MOST_KEYS_SHOWN = 12;
const KINDS: Record<number, string> = {
  [OPEN_OBJECT]: 'an object',
  [OPEN_LIST]: 'a list',
  [QUOTE]: 'a string',
  0x6e: 'null',
  0x74: 'true',
  0x66: 'false',
};

/** Checks the setting `path`, and gives its keys. */
export function readPath(where: string, path: unknown = ''): string[] {
  if (typeof path === 'string') return path === '' ? [] : path.split('.');
  const isKey = (key: unknown) => typeof key === 'string' || (Number.isInteger(key) && (key as number) >= 0);
  if (Array.isArray(path) && Array.from(path).every(isKey)) return path.map(String);
  throw badArgument(where, 'path', "a text such as 'data.items', or a list of keys", path);
}

/** Looks for the list at the end of a path. As for `JSON.parse`, the last of two equal keys counts. */
export class PathFinder implements Guide {
  readonly longestKey: number;
  isFound = false;
  /** How many of the open lists and objects lie on the path. */
  private onPath = 0;
  /** For each of those, the key or the index of its present value. */
  private readonly places: (string | number)[] = [];
  /** The latest value on the path. */
  private last = { depth: 0, first: 0, line: 1, keys: [] as string[] };

  constructor(
    private readonly where: string,
    private readonly keys: readonly string[],
    private readonly lineAt: (index: number) => number,
  ) {
    // A character may be written as six.
    this.longestKey = Math.max(60, ...keys.map((key) => 6 * key.length));
  }

  key(written: string, depth: number): void {
    if (depth > this.onPath) return;
    const key: string = written.length > this.longestKey ? `${written}…` : JSON.parse(`"${written}"`);
    const { keys } = this.last;
    this.places[depth] = key;
    if (depth === this.last.depth + 1 && keys.length <= MOST_KEYS_SHOWN) keys.push(key);
  }

  value(first: number, depth: number, index: number): boolean {
    const { places, keys } = this;
    if (depth > this.onPath) return false;
    this.onPath = depth;
    if (typeof places[depth] === 'number') places[depth]++;
    if (depth > 0 && String(places[depth]) !== keys[depth - 1]) return false;
    const line = this.lineAt(index);
    if (this.isFound) throw this.twice(line, depth);
    this.last = { depth, first, line, keys: [] };
    this.isFound = depth === keys.length && first === OPEN_LIST;
    if (this.isFound) return true;
    this.onPath = depth + 1;
    places[depth + 1] = first === OPEN_LIST ? -1 : '';
    return false;
  }

  /** The error for a whole document in which the list was not found. */
  missing(): SteamductError {
    const { depth, first, line, keys } = this.last;
    const subject = depth === 0 ? 'the input' : `'${this.keys.slice(0, depth).join('.')}'`;
    const shown = listed(keys.slice(0, MOST_KEYS_SHOWN)) + (keys.length > MOST_KEYS_SHOWN ? ' and more' : '');
    const what = (KINDS[first] ?? 'a number') + (keys.length > 0 ? ` with the keys ${shown}` : '');
    const lack = depth < this.keys.length ? `and has no '${this.keys[depth]}'` : 'not a list';
    const fix =
      depth === 0 && first === OPEN_LIST
        ? 'For its own elements, give no path'
        : 'Set path to the keys that lead to the list';
    const sought = depth < this.keys.length ? `the path '${this.keys.join('.')}' is missing: ` : '';
    const message = `${sought}${subject}, at line ${line}, is ${what}, ${lack}. ${fix}.`;
    return fault('ERR_MISSING_PATH', this.where, message, { line });
  }

  private twice(line: number, depth: number): SteamductError {
    const path = this.keys.slice(0, depth).join('.');
    const message = `line ${line} has a second '${path}', which would replace the list that was read. Remove one of them.`;
    return fault('ERR_BAD_JSON', this.where, message, { line });
  }
}
