const { Duplex } = require('node:stream');
const { $through, new_stream } = require('steamduct');
const { pull, $drain, $map } = require('steamduct/core');
const { new_datom } = require('steamduct/datom');

test('$through', async () => {
  const doubled = new_stream({ values: [1, 2] }).pipe(
    $through((n, _encoding, callback) => callback(null, n * 2)),
  );
  expect(doubled).toBeInstanceOf(Duplex);
  expect(await doubled.toArray()).toEqual([2, 4]);
});

test('the engine and datoms', async () => {
  const datoms = await pull(
    [1],
    $map((n) => new_datom('^n', { n })),
    $drain({ sink: [] }),
  );
  expect(datoms).toEqual([{ $key: '^n', n: 1 }]);
});
