const { $map_async, $take, pull } = require('steamduct/core');
const { thrownBy } = require('../../core/helpers');

test('as a step it sends the awaited results in order', async () => {
  const results = [];
  const slow = (n) => new Promise((resolve) => setTimeout(resolve, 3 - n, n * 2));
  await pull([1, 2, 3], $map_async(slow, { concurrency: 3 }), { sink: results });
  expect(results).toEqual([2, 4, 6]);
});

test('as a step it fires the signals of its calls on an early end', async () => {
  const [results, aborted] = [[], []];
  const fn = (n, { signal }) =>
    n === 1 ? n : new Promise((_resolve, reject) => (signal.onabort = () => reject(aborted.push(n))));
  await pull([1, 2, 3], $map_async(fn, { concurrency: 3 }), $take(1), { sink: results });
  expect([results, aborted]).toEqual([[1], [2, 3]]);
});

test.each(['timeout', 'retry'])('%s is refused with the place where it works', (key) => {
  expect(thrownBy(() => $map_async(String, { [key]: 1 })).message).toContain("from 'steamduct'");
});
