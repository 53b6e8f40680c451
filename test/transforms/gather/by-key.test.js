const fc = require('fast-check');
const { $count_by, $reduce_by, $sort, $take, $unique, NULL } = require('steamduct/core');
const { KeyTable } = require('../../../src/transforms/gather/keys/table');
const { coded, gather, range, spySource, thrownBy } = require('../../core/helpers');
const { runNode } = require('../../support/streams');

const itself = (item) => item;
const SORTED = { sorted: true };

test('a key is a property, an index or a function, which is called once per item', () => {
  const rows = ['b', 'a', 'b'].map((city, amount) => ({ city, amount }));
  expect(gather(rows, $unique('city'))).toEqual(rows.slice(0, 2));
  expect(gather(['ab', 'ac'], $count_by(0))).toEqual([['a', 2]]);
  const key = jest.fn((row) => row.city);
  const step = $reduce_by(
    key,
    (list, row) => (list.push(row.amount), list),
    (city) => [city],
  );
  expect(Object.fromEntries(gather(rows, step))).toEqual({ b: ['b', 0, 2], a: ['a', 1] });
  expect(key).toHaveBeenCalledTimes(3);
});

// prettier-ignore
const distinct = () => [
  0, '0', '', false, 'false', null, 'null', undefined, NaN, 1, 2 ** 53, 2n ** 53n + 1n, '__proto__',
  new Date(0), new Date(1), [], [[]], [[], []], [0], ['0'], [''], [null], [undefined], [NaN], [new Date(0)],
  ['a', 'b'], ['a,b'], ['ab'], [['a'], 'b'], [1, 2], [12], [1e21], [10n ** 21n + 1n], '\0[]', '\0', '\x001:\0',
];

test('keys are compared by value and type', () => {
  expect(gather([...distinct(), ...distinct()], $unique())).toEqual(distinct());
  expect(gather([...distinct(), ...distinct()], $count_by(itself))).toEqual(
    distinct().map((key) => [key, 2]),
  );
  const twice = distinct().flatMap((key, index) => [key, distinct()[index]]);
  expect(gather(twice, $count_by(itself, SORTED))).toEqual(distinct().map((key) => [key, 2]));
});

test('what ties in $sort is one key, and so are null and NULL', () => {
  const items = [0, -0, 0n, [1], [1n], null, NULL, [null], [NULL], [1e21], [10n ** 21n]];
  expect(gather(items, $unique())).toEqual([0, [1], null, [null], [1e21]]);
});

test('a key that is changed later stays as it was', () => {
  const shared = [new Date(0)];
  const key = (time) => (shared[0].setTime(time), shared);
  for (const settings of [{}, SORTED]) {
    expect(gather([1, 1, 2], $count_by(key, settings))).toEqual([1, 2].map((n) => [[new Date(n)], 3 - n]));
  }
});

test.each([
  [$unique(), { a: 1 }, '$unique: {"a":1} cannot be a key'],
  [$unique(SORTED), [new Map()], 'an instance of Map cannot be a key'],
  [$count_by(() => Promise.resolve(1)), 1, '$count_by: an instance of Promise'],
  [$count_by('city'), { town: 1 }, '$count_by: {"town":1} has no "city"'],
])('an item without a key is refused: %#', (step, item, text) => {
  expect(thrownBy(() => gather([item], step))).toEqual(coded('ERR_BAD_ITEM', text));
});

test('a table goes on in a new Map when one is full', () => {
  const table = new KeyTable(3);
  for (const n of range(10)) table.add(`key ${n}`);
  expect(range(11).map((n) => table.find(`key ${n}`))).toEqual([...range(10), undefined]);
});

test('a kept key does not hold on to the text that it was cut from', async () => {
  const script = `
    const { pull, $drain, $unique, $count_by, $count } = require('steamduct/core');
    function* keys() {
      for (let n = 0; n < 200; n++) yield String(n).padEnd(1e6, '.').slice(0, 30);
    }
    for (const step of [$unique(), $unique((key) => [key]), $count_by(String), $count_by((key) => [key])]) {
      pull(keys(), step, $count(console.log.bind(null, '%d%c')), $drain());
    }`;
  const { stdout } = await runNode(['--max-old-space-size=48', '-e', script]);
  expect(stdout).toBe('200\n'.repeat(4));
});

describe('sorted', () => {
  test('gives what the plain way gives', () => {
    const key = fc.tuple(fc.nat(2), fc.constantFrom('', 'a', 'B'));
    const property = fc.property(
      fc.array(key),
      fc.constantFrom('ascending', 'descending'),
      (keys, direction) => {
        const items = gather(keys, $sort({ direction }));
        expect(gather(items, $count_by(itself, SORTED))).toEqual(gather(items, $count_by(itself)));
        expect(gather(items, $unique(SORTED))).toEqual(gather(items, $unique()));
      },
    );
    fc.assert(property, { seed: 1 });
  });

  test('sends a group as soon as the key changes', () => {
    const source = spySource();
    const step = $count_by((n) => n >> 2, SORTED);
    expect([gather(source, step, $take(1)), source.asked]).toEqual([[[0, 4]], 5]);
  });

  const many = range(12_000);
  test.each([
    ['falling numbers', many.toReversed()],
    ['numbers as text', many.map((n) => String(n / 4 - 50))],
    ['numbered names', many.map((n) => `k${n}`)],
    ['bytes', [...many.map((n) => `k${n}`).sort(), '\uff01', '😀']],
    ['a locale', many.map((n) => `${'aBcÄ'[n % 4]}${n}`).sort((a, b) => a.localeCompare(b))],
    ['null and dates', [null, ...many.map((n) => new Date(n))]],
    ['nothing, but with few keys', [2, 'x', 9, 1]],
  ])('takes input that is sorted by %s', (_, keys) => {
    expect(gather(keys, $unique(SORTED))).toHaveLength(keys.length);
  });

  test.each([
    [['a', 'b', 'a'], 'the key "a" comes again after "b"'],
    [[[1], [2], [1]], 'comes again'],
    [[null, 1, null], 'comes again'],
    [['1', '1.0', '1'], 'comes again'],
    [[...many, 11_000], 'too many to tell'],
  ])('refuses input in which a key comes again: %#', (keys, text) => {
    for (const step of [
      $unique(SORTED),
      $count_by(itself, SORTED),
      $reduce_by(itself, itself, itself, SORTED),
    ]) {
      expect(thrownBy(() => gather(keys, step))).toEqual(coded('ERR_NOT_SORTED', text));
    }
  });
});
