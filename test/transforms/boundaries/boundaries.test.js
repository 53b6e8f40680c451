const C = require('steamduct/core');

const through = async (items, ...steps) => C.pull(items, ...steps, C.$drain({ sink: [] }));
const isComma = (char) => char === ',';
const joined = (chars) => chars.join('');

test.each([
  [',', [','], []],
  ['a,,b', ['a,', ',', 'b'], ['a', 'b']],
  [',ab,', [',', 'ab,'], ['ab']],
])('%p is cut into %j, or without the boundaries into %j', async (text, kept, tossed) => {
  expect(await through(text, C.$chunkify_keep(isComma, joined))).toEqual(kept);
  expect(await through(text, C.$chunkify_toss(isComma, joined))).toEqual(tossed);
});

test('null is no postprocess', async () => {
  expect(await through('a,b', C.$chunkify_toss(isComma, null))).toEqual([['a'], ['b']]);
});

test('a test that gives a promise is an error', async () => {
  const step = C.$chunkify_keep(() => Promise.resolve(false));
  await expect(through('a', step)).rejects.toMatchObject({ code: 'ERR_ASYNC_FUNCTION' });
});

test('functions that only look leave the items as they are, and run once in each run', async () => {
  const seen = [];
  const steps = [
    C.$once_before_first(() => seen.push('before')),
    C.$once_with_first((item) => seen.push(item)),
    C.$once_after_last(() => seen.push('after')),
  ];
  expect([await through([1, 2], ...steps), await through([3], ...steps)]).toEqual([[1, 2], [3]]);
  expect(seen).toEqual(['before', 1, 'after', 'before', 3, 'after']);
});
