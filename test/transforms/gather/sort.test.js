const fc = require('fast-check');
const { $sort, NULL } = require('steamduct/core');
const { gather, thrownBy, coded, spySource } = require('../../core/helpers');

const sorted = (items, settings) => gather(items, $sort(settings));

test.each([
  ['numbers', [-Infinity, -Infinity, -1, 0.5, 2, 3n, 10, Infinity, Infinity]],
  ['texts', ['', '10', '2', 'B', 'a', 'ab']],
  ['booleans', [false, true]],
  ['dates', [new Date(-1), new Date(0), new Date('2020-01-01')]],
  ['lists', [[], [1], [1, 'a'], [1, 'b', [2]], [1, 'b', [10]], [2], [10]]],
])('%s', (_, items) => {
  expect(sorted(items.toReversed())).toEqual(items);
  expect(sorted(items, { direction: 'descending' })).toEqual(items.toReversed());
});

test('key is a property, an index or a function, which is called once per item', () => {
  expect(sorted([{ n: 2 }, { n: 1 }], { key: 'n' })).toEqual([{ n: 1 }, { n: 2 }]);
  expect(
    sorted(
      [
        [2, 1],
        [1, 2],
      ],
      { key: 0 },
    ),
  ).toEqual([
    [1, 2],
    [2, 1],
  ]);
  expect(sorted(['aa', 'b'], { key: 'length' })).toEqual(['b', 'aa']);
  const key = jest.fn((n) => -n);
  expect(sorted([1, 3, 2], { key })).toEqual([3, 2, 1]);
  expect(key).toHaveBeenCalledTimes(3);
});

test('sorter compares items or their keys, of any type, in either direction', () => {
  const sorter = (a, b) => Number(a) - Number(b);
  expect(sorted(['10', undefined, 9], { sorter: (a = 0, b = 0) => a - b })).toEqual([undefined, 9, '10']);
  expect(sorted([[9], ['10']], { key: 0, sorter, direction: 'descending' })).toEqual([['10'], [9]]);
});

test.each(['ascending', 'descending'])('%s is stable', (direction) => {
  const property = fc.property(fc.array(fc.nat(3), { size: 'medium' }), (keys) => {
    const items = keys.map((key, index) => ({ key, index }));
    const order = direction === 'ascending' ? [0, 1, 2, 3] : [3, 2, 1, 0];
    expect(sorted(items, { key: 'key', direction })).toEqual(
      order.flatMap((key) => items.filter((item) => item.key === key)),
    );
  });
  fc.assert(property, { seed: 1 });
});

test.each([
  [[1, '2'], {}, 'the number 1 with the text "2"'],
  [[new Date(0), 1], {}, 'the date'],
  [
    [
      [1, 'a'],
      [1, 2],
    ],
    {},
    'cannot compare',
  ],
  [[1, NaN], {}, 'NaN has no order'],
  [[new Date(NaN)], {}, 'an invalid date'],
  [[1, null], {}, 'null has no order'],
  [[1, NULL], {}, 'has no order'],
  [[{ a: 1 }], {}, 'Give a key'],
  [[{ a: 1 }, { b: 1 }], { key: 'a' }, '{"b":1} has no "a"'],
  [[null], { key: 'a' }, 'null has no "a"'],
])('%p is refused', (items, settings, text) => {
  expect(thrownBy(() => sorted(items, settings))).toEqual(coded('ERR_BAD_ITEM', text));
});

test('mixed types are refused before the rest is read', () => {
  const source = spySource([1, 'a', 2, 3]);
  expect(() => sorted(source)).toThrow('cannot compare');
  expect(source.asked).toBe(2);
});

test('a sorter that answers yes or no is refused', () => {
  expect(thrownBy(() => sorted([2, 1], { sorter: (a, b) => a > b }))).toEqual(
    coded('ERR_BAD_ARGUMENT', "sorter's result"),
  );
});

// Enough keys, and alike enough, to take every path of the radix sort.
const textOf = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 11 });
test.each([
  ['narrow texts', textOf('\0', 'a', 'ÿ')],
  ['wide texts', textOf('\0', 'a', 'Ā', '\ud83d', '\uffff').map((text) => `same start ${text}`)],
  [
    'numbers',
    fc.oneof(fc.double({ noNaN: true }), fc.nat(9), fc.constantFrom(-0, 1 + 2 ** -50, -1 - 2 ** -50)),
  ],
  ['numbers and bigints', fc.oneof(fc.nat(9), fc.bigInt())],
  ['dates', fc.date({ noInvalidDate: true })],
  ['booleans', fc.boolean()],
])('many %s are sorted stably', (_, key) => {
  const keys = fc.array(key, { minLength: 64, maxLength: 600, size: 'max' });
  const property = fc.property(keys, fc.constantFrom(1, -1), (keys, sign) => {
    const indexes = [...keys.keys()];
    const expected = indexes.toSorted((a, b) => sign * (keys[a] < keys[b] ? -1 : keys[a] > keys[b] ? 1 : 0));
    const direction = sign > 0 ? 'ascending' : 'descending';
    expect(sorted(indexes, { key: (index) => keys[index], direction })).toEqual(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});

test("'memory' points to the shell", () => {
  expect(thrownBy(() => $sort({ memory: 1e6 }))).toEqual(coded('ERR_BAD_ARGUMENT', "from 'steamduct'"));
});
