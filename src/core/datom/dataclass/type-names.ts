import { isDate, isPlainObject } from '../../shapes';

type Test = (value: unknown) => boolean;

const NAMES = new Map<string, Test>([
  ['text', (value) => typeof value === 'string'],
  ['float', Number.isFinite],
  ['integer', Number.isInteger],
  ['boolean', (value) => typeof value === 'boolean'],
  ['list', Array.isArray],
  ['object', isPlainObject],
  ['function', (value) => typeof value === 'function'],
  ['date', (value) => isDate(value) && !Number.isNaN(value.getTime())],
  ['anything', () => true],
]);

/** What a message says of the names that `testFor` knows. */
export const TYPE_NAMES =
  `${[...NAMES.keys()].join(', ')}; optional. and list.of. may stand before any type, ` +
  'nonempty. before text, list and object, and positive. before float and integer';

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
    return /^(float|integer)$/.test(rest) ? (value) => test(value) && (value as number) > 0 : undefined;
  }
  return /^(text|list|object)/.test(rest) ? (value) => test(value) && !isEmpty(value) : undefined;
}

function isEmpty(value: unknown): boolean {
  return (isPlainObject(value) ? Object.keys(value) : (value as string | unknown[])).length === 0;
}
