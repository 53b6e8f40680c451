const { $map_async, pull } = require('steamduct/core');
const { thrownBy } = require('../../core/helpers');

test('as a step it sends the awaited results in order', async () => {
  const results = [];
  const slow = (n) => new Promise((resolve) => setTimeout(resolve, 3 - n, n * 2));
  await pull([1, 2, 3], $map_async(slow, { concurrency: 3 }), { sink: results });
  expect(results).toEqual([2, 4, 6]);
});

test.each(['timeout', 'retry'])('%s is refused with the place where it works', (key) => {
  expect(thrownBy(() => $map_async(String, { [key]: 1 })).message).toContain("from 'steamduct'");
});
