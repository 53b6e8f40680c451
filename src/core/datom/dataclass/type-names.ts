import { isDate, isPlainObject, tagOf } from '../../shapes';

type Test = (value: unknown) => boolean;

const NAMES = new Map<string, Test>([
  ['text', (value) => typeof value === 'string'],
  ['float', Number.isFinite],
  ['integer', Number.isInteger],
  ['cardinal', (value) => Number.isInteger(value) && (value as number) >= 0],
  ['bigint', (value) => typeof value === 'bigint'],
  ['boolean', (value) => typeof value === 'boolean'],
  ['list', Array.isArray],
  ['object', isPlainObject],
  ['set', (value) => tagOf(value) === 'Set'],
  ['map', (value) => tagOf(value) === 'Map'],
  ['regex', (value) => Object.prototype.toString.call(value) === '[object RegExp]'],
  ['function', (value) => typeof value === 'function'],
  ['date', (value) => isDate(value) && !Number.isNaN(value.getTime())],
  ['anything', () => true],
]);

/** What a message says of the names that `testFor` knows. */
export const TYPE_NAMES =
  `${[...NAMES.keys()].join(', ')}; optional. and list.of. may stand before any type, ` +
  'nonempty. before text, list, object, set and map, and positive. before float, integer, cardinal and bigint';

/** The test for a name such as `optional.list.of.nonempty.text`, or undefined if the name makes no sense. */
export function testFor(name: string): Test | undefined {
  const [, prefix, rest] = /^(optional|nonempty|positive|list\.of)\.(.*)$/.exec(name) ?? [];
  if (prefix === undefined) return NAMES.get(name);
  const test = testFor(rest);
  if (test === undefined) return undefined;
  if (prefix === 'optional') return (value) => value === undefined || value === null || test(value);
  if (prefix === 'list.of') {
    // Unlike `every`, `findIndex` sees the holes of a sparse list.
    return (value) => Array.isArray(value) && value.findIndex((element) => !test(element)) === -1;
  }
  if (prefix === 'positive') {
    return /^(float|integer|cardinal|bigint)$/.test(rest)
      ? (value) => test(value) && (value as number) > 0
      : undefined;
  }
  return /^(text|list|object|set|map)/.test(rest) ? (value) => test(value) && !isEmpty(value) : undefined;
}

function isEmpty(value: unknown): boolean {
  if (isPlainObject(value)) return Object.keys(value).length === 0;
  const { size, length } = value as { size?: number; length?: number };
  return (size ?? length) === 0;
}
