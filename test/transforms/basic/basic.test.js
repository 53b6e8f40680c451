const C = require('steamduct/core');
const { gather, thrownBy, coded, spySource } = require('../../core/helpers');

test('$map calls fn with the item alone, and $transform is its alias', () => {
  expect(gather(['10', '10'], C.$map(parseInt))).toEqual([10, 10]);
  expect(C.$transform).toBe(C.$map);
});

test('$filter goes by truthiness, and refuses a promise for an answer', () => {
  expect(
    gather(
      [0, 1, '', 'a', {}],
      C.$filter((item) => item),
    ),
  ).toEqual([1, 'a', {}]);
  expect(
    thrownBy(() =>
      gather(
        [1],
        C.$filter(() => Promise.resolve(false)),
      ),
    ),
  ).toEqual(coded('ERR_ASYNC_FUNCTION', '$async'));
});

test('$watch sees each item once, and its result is ignored', () => {
  const fn = jest.fn(() => 'ignored');
  expect(gather([1, 2], C.$watch(fn))).toEqual([1, 2]);
  expect(fn.mock.calls).toEqual([[1], [2]]);
});

test.each([0, 1, 3])('$take(%i) asks for no more than it passes', (count) => {
  const source = spySource();
  expect(gather(source, C.$take(count))).toEqual([0, 1, 2].slice(0, count));
  expect(source).toMatchObject({ asked: count, closed: 1 });
});

test('$take passes no surplus of a burst', () => {
  expect(gather([[1, 2, 3]], C.$spread(), C.$take(2))).toEqual([1, 2]);
});

test.each([0, 1, 3, 4, Infinity])('$take and $skip of %p divide a list', (count) => {
  const list = [1, 2, 3];
  expect([gather(list, C.$take(count)), gather(list, C.$skip(count))]).toEqual([
    list.slice(0, count),
    list.slice(count),
  ]);
});

describe('$spread', () => {
  test('goes one level deep', () => {
    expect(gather([[1, [2]], [], [3]], C.$spread())).toEqual([1, [2], 3]);
  });

  test('counts indexes in each list', () => {
    expect(gather([['a', 'b'], ['c']], C.$spread({ indexed: true }))).toEqual([
      [0, 'a'],
      [1, 'b'],
      [0, 'c'],
    ]);
  });

  test.each(['ab', 1, null])('refuses %p', (item) => {
    expect(thrownBy(() => gather([item], C.$spread()))).toEqual(coded('ERR_BAD_ITEM', 'a list'));
  });
});

describe('$as_list', () => {
  test('reads properties and indexes, and keeps the place of a missing one', () => {
    expect(gather([{ a: 1, b: 2 }], C.$as_list('b', 'x', 'a'))).toStrictEqual([[2, undefined, 1]]);
    expect(gather([['a', 'b']], C.$as_list(1, 0))).toEqual([['b', 'a']]);
  });

  test.each(['a,b', null, C.NULL])('refuses %p', (item) => {
    expect(thrownBy(() => gather([item], C.$as_list('a')))).toEqual(coded('ERR_BAD_ITEM', 'an object'));
  });
});

describe('$surround', () => {
  test('sends each value in its place', () => {
    const settings = { first: '[', before: '(', between: ',', after: ')', last: ']' };
    expect(gather('ab', C.$surround(settings)).join('')).toBe('[(a),(b)]');
  });

  test('sends null like any other value', () => {
    expect(gather('ab', C.$surround({ between: null }))).toEqual(['a', null, 'b']);
  });
});

describe('$intersperse', () => {
  test.each([
    [[], 'abc'],
    [[null], 'abc'],
    [['-'], 'a-b-c'],
    [['{', '-'], '{a-b-c{'],
    [['{', null], '{abc{'],
    [['{', '-', '}'], '{a-b-c}'],
    [['{', '-', null], '{a-b-c'],
    [[null, null, '}'], 'abc}'],
  ])('with %j gives %s', (joiners, text) => {
    expect(gather('abc', C.$intersperse(...joiners))).toEqual([...text]);
  });

  test('sends falsy joiners', () => {
    expect(gather('ab', C.$intersperse(0, '', false))).toEqual([0, 'a', '', 'b', false]);
  });

  test('gives a function its neighbours, and lets it decline', () => {
    const pair = (previous, next) => (next === 3 ? null : [previous, next]);
    expect(gather([1, 2, 3], C.$intersperse(pair, pair))).toEqual([[null, 1], 1, [1, 2], 2, 3, [3, null]]);
  });
});
