const { $async, $flat_map, $map, $take, symbols } = require('steamduct/core');
const { coded, collect, gather, range, spySource, thrownBy } = require('../../core/helpers');

test('takes lists of any length, other iterables and generator functions', () => {
  expect(gather([0, 200, 1], $flat_map(range))).toEqual([...range(200), 0]);
  const letters = $flat_map((word) => new Set(word));
  expect(gather(['aab', 'c'], letters)).toEqual(['a', 'b', 'c']);
  const signed = $flat_map(function* (n) {
    yield* [n, -n];
  });
  expect(gather([1, 2], signed)).toEqual([1, -1, 2, -2]);
});

test('asks for no more than is needed, and closes the iterator', () => {
  const inner = spySource();
  const fn = jest.fn(() => inner);
  expect(gather([1, 2], $flat_map(fn), $take(3))).toEqual([0, 1, 2]);
  expect([inner.asked, inner.closed, fn.mock.calls.length]).toEqual([3, 1, 1]);
});

test('closes the iterator when a step below fails', async () => {
  const failure = new Error('below');
  const fail = () => {
    throw failure;
  };
  for (const step of [$map(fail), $async(async (_item, _send) => fail())]) {
    const inner = spySource();
    const endless = $flat_map(() => inner);
    await expect((async () => collect([1], endless, step))()).rejects.toBe(failure);
    expect(inner.closed).toBe(1);
  }
});

test('the end signal ends the run', () => {
  const inner = spySource([1, symbols.end, 2]);
  const step = $flat_map(() => inner);
  expect([gather([1, 2], step), inner.closed]).toEqual([[1], 1]);
});

test.each([
  ['abc', 'ERR_BAD_ITEM', 'to send its characters, give [...result]'],
  [Buffer.from('a'), 'ERR_BAD_ITEM', 'to send its bytes'],
  [undefined, 'ERR_BAD_ITEM', 'for 7 it gave undefined'],
  [{ a: 1 }, 'ERR_BAD_ITEM', 'give [result]'],
  [Promise.resolve([]), 'ERR_ASYNC_FUNCTION', "from 'steamduct'"],
  [spySource([], { isAsync: true }), 'ERR_ASYNC_FUNCTION', "from 'steamduct'"],
])('the result %p is refused', (result, code, text) => {
  const step = $flat_map(() => result);
  expect(thrownBy(() => gather([7], step))).toEqual(coded(code, text));
});

test('an async function is refused at the call', () => {
  for (const fn of [async () => [], async function* () {}]) {
    expect(thrownBy(() => $flat_map(fn))).toEqual(coded('ERR_ASYNC_FUNCTION', '$flat_map'));
  }
});
