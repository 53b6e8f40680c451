const C = require('steamduct/core');
const { gather, range } = require('../../core/helpers');

describe('$reduce', () => {
  test('folds from the left', () => {
    expect(
      gather(
        'abc',
        C.$reduce((text, letter) => `(${text}${letter})`, '_'),
      ),
    ).toEqual(['(((_a)b)c)']);
  });

  test('starts from the first item if it has no initial value, which undefined is', () => {
    const pair = (a, b) => [a, b];
    expect(gather([1, 2], C.$reduce(pair))).toEqual([[1, 2]]);
    expect(gather([], C.$reduce(pair))).toStrictEqual([]);
    expect(gather([1], C.$reduce(pair, undefined))).toStrictEqual([[undefined, 1]]);
  });
});

test('$count leaves it to on_end what to send', () => {
  const on_end = jest.fn();
  expect(gather('ab', C.$count(on_end))).toEqual(['a', 'b']);
  expect(on_end.mock.calls).toEqual([[2, expect.any(Function)]]);
  expect(
    gather(
      'ab',
      C.$count((count, send) => send(`${count} items`)),
    ),
  ).toEqual(['a', 'b', '2 items']);
});

test.each([
  [4, [2], [2, 2]],
  [5, [2], [2, 2, 1]],
  [2, [1], [1, 1]],
  [2001, [], [1000, 1000, 1]],
])('$batch of %i items with %j gives lists of %j', (count, args, lengths) => {
  const batches = gather(range(count), C.$batch(...args));
  expect(batches.map((batch) => batch.length)).toEqual(lengths);
  expect(batches.flat()).toEqual(range(count));
});

test.each([
  ['$window', 'abcd', {}, '__a _ab abc bcd cd_ d__'],
  ['$window', 'ab', { width: 1 }, 'a b'],
  ['$window', 'ab', { width: 4 }, '___a __ab _ab_ ab__ b___'],
  ['$lookaround', 'abcd', {}, '_ab abc bcd cd_'],
  ['$lookaround', 'ab', { delta: 0 }, 'a b'],
  ['$lookaround', 'ab', { delta: 3 }, '___ab__ __ab___'],
])('%s over %s with %j', (name, source, settings, expected) => {
  const lists = gather(source, C[name]({ ...settings, fallback: '_' }));
  expect(lists.map((list) => list.join('')).join(' ')).toBe(expected);
});

test('a step below may change a window without harm to the next', () => {
  expect(
    gather(
      'ab',
      C.$window({ width: 2 }),
      C.$map((list) => list.splice(0).join('')),
    ),
  ).toEqual(['a', 'ab', 'b']);
});
