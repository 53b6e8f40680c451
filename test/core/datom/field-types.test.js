const { z } = require('zod');
const { Dataclass, lets, set, thaw } = require('steamduct/datom');
const { expectFault, isDeeplyFrozen, thrownBy } = require('./helpers');

/** An instance of a class whose field `x` has this type. */
function make(type, x, freeze) {
  class Thing extends Dataclass {
    static declaration = { fields: { x: type }, freeze };
  }
  return new Thing({ x });
}

test.each([
  ['text', ['', 'a'], [1, null, undefined]],
  ['float', [0, -1.5], [NaN, Infinity, '1']],
  ['integer', [0, -3], [1.5, '1', 1n]],
  ['boolean', [true, false], [0, null]],
  ['list', [[], [1, 'a']], [{}, 'a']],
  ['object', [{}, { a: 1 }], [[], null, new Map()]],
  ['function', [Math.abs, async () => {}], [{}]],
  ['date', [new Date(0)], [new Date(NaN), 0, '2020-01-01']],
  ['anything', [undefined, null, 0], []],
  ['optional.text', ['a', null, undefined], [0]],
  ['nonempty.text', [' '], ['', ['a']]],
  ['nonempty.list', [[0]], [[], 'a']],
  ['nonempty.object', [{ length: 0 }], [{}]],
  ['positive.integer', [1], [0, -1, 0.5]],
  ['positive.float', [0.5], [0, '1']],
  ['list.of.text', [[], ['a']], [['a', 1], new Array(1), 'a']],
  ['list.of.optional.list.of.integer', [[null, [1]]], [[[null]]]],
  ['optional.nonempty.list.of.positive.integer', [null, [1]], [[], [0]]],
])('%s', (type, good, bad) => {
  expect(good.map((value) => make(type, value).x)).toEqual(good);
  for (const value of bad)
    expectFault(() => make(type, value), 'ERR_BAD_FIELD', "Thing: the field 'x'", type);
});

test.each([
  'string',
  'positive.text',
  'nonempty.integer',
  'list.of',
  'optional.',
  'constructor',
  7,
  undefined,
])('refuses the type %p and lists what is allowed', (type) =>
  expectFault(() => make(type, 1), 'ERR_BAD_ARGUMENT', "'x'", String(type), 'text, float, integer'),
);

test('a predicate', () => {
  const is_even = (n) => n % 2 === 0;
  expect(make(is_even, 2).x).toBe(2);
  expectFault(() => make(is_even, 3), 'ERR_BAD_FIELD', "the field 'x' must pass is_even, but is 3.");
  expectFault(() => make(async () => false, 3), 'ERR_ASYNC_FUNCTION', "'x'");
});

describe('another data class', () => {
  class User extends Dataclass {
    static declaration = { fields: { name: 'nonempty.text' } };
  }
  class Admin extends User {}

  test('takes an instance, or makes one of plain fields', () => {
    const ann = new User({ name: 'Ann' });
    expect(make(User, ann).x).toBe(ann);
    expect(make(User, { name: 'Ann' }).x).toStrictEqual(ann);
  });

  test('names both classes in a failure', () => {
    expectFault(() => make(User, 'Ann'), 'ERR_BAD_FIELD', "Thing: the field 'x'", 'User', '"Ann"');
    expectFault(
      () => make(User, { name: '' }),
      'ERR_BAD_FIELD',
      "Thing: the field 'x'",
      "User: the field 'name'",
    );
  });

  test('can be changed in a draft, and keeps its class', () => {
    const thing = make(User, new Admin({ name: 'Ann' }));
    expect(lets(thing, (draft) => (draft.x.name = 'Bo')).x).toStrictEqual(new Admin({ name: 'Bo' }));
    expectFault(() => lets(thing, (draft) => (draft.x.name = '')), 'ERR_BAD_FIELD', "'name'");
    expect(thaw(thing)).toStrictEqual({ x: { name: 'Ann' } });
  });
});

describe('a Standard Schema validator', () => {
  const address = z.object({ ports: z.array(z.number().max(65_535)), host: z.string().default('localhost') });

  test('gives the value, which is frozen', () => {
    const thing = make(address, { ports: [80] });
    expect([thing.x, isDeeplyFrozen(thing)]).toEqual([{ ports: [80], host: 'localhost' }, true]);
  });

  test('has its first issue in the message, and all as the cause', () => {
    const bad = () => make(address, { ports: [80, 70_000], host: 1 });
    expectFault(bad, 'ERR_BAD_FIELD', "Thing: the field 'x'", 'at ports.1: Too big', '70000');
    expect(thrownBy(bad).cause).toHaveLength(2);
  });

  test.each(['deep', false])('converts a value once, with freeze: %p', (freeze) => {
    const words = z.string().transform((text) => text.split(' '));
    const thing = make(words, 'a b', freeze);
    expect(set(set(thing, 'y', 1), 'y', 2).x).toEqual(['a', 'b']);
    expect(set(thing, 'x', 'c d').x).toEqual(['c', 'd']);
  });

  test('checks what was changed, also behind its back', () => {
    const thing = make(address, { ports: [] }, false);
    expectFault(() => lets(thing, (draft) => draft.x.ports.push('80')), 'ERR_BAD_FIELD', 'ports.0');
    thing.x.host = 1;
    expectFault(() => lets(thing), 'ERR_BAD_FIELD', 'host');
  });

  test('must be synchronous', () => {
    const slow = z.string().refine(async () => true);
    expectFault(() => make(slow, 'a'), 'ERR_ASYNC_FUNCTION', "'x'");
  });
});
