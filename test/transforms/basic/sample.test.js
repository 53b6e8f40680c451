const fc = require('fast-check');
const { $sample } = require('steamduct/core');
const { gather, range } = require('../../core/helpers');

const sample = (count, ...args) => gather(range(count), $sample(...args));

test('0 keeps nothing and 1 keeps all', () => {
  expect([sample(100, 0), sample(100, 1)]).toEqual([[], range(100)]);
});

test.each([
  [undefined, 0.5],
  [0.01, 0.01],
  [0.9, 0.9],
])('p = %p keeps a share of %p', (p, share) => {
  for (const seed of [0, 1, 0.5]) expect(sample(100_000, p, { seed }).length / 100_000).toBeCloseTo(share, 2);
});

test('neighbours are kept independently', () => {
  const kept = sample(100_000, 0.5, { seed: 1 });
  expect(kept.filter((n, index) => kept[index + 1] === n + 1).length / 100_000).toBeCloseTo(0.25, 2);
});

test('runs without a seed differ', () => {
  expect(sample(200)).not.toEqual(sample(200));
});

test('seeds that are close, or equal in their low bits, give different samples', () => {
  const seeds = [0, 1, -1, 2, 0.1, 0.2, 1 + 2 ** -52, 2 ** 32, 2 ** 32 + 1, 1e300, Infinity];
  expect(new Set(seeds.map((seed) => sample(100, 0.5, { seed }).join())).size).toBe(seeds.length);
});

test('with one seed a run repeats, and a smaller p gives a subset', () => {
  const p = fc.double({ min: 0, max: 1, noNaN: true });
  const property = fc.property(
    fc.double(),
    fc.nat(100),
    p,
    fc.boolean(),
    (seed, percent, factor, headers) => {
      const larger = sample(60, percent / 100, { seed, headers });
      expect(sample(60, percent / 100, { seed, headers })).toEqual(larger);
      expect(larger).toEqual(expect.arrayContaining(sample(60, (percent / 100) * factor, { seed, headers })));
    },
  );
  fc.assert(property, { seed: 1 });
});

test('headers keeps the first item and changes nothing else', () => {
  expect(sample(10, 0, { headers: true })).toEqual([0]);
  const rest = sample(100, 0.3, { seed: 4 }).filter((n) => n > 0);
  expect(sample(100, 0.3, { seed: 4, headers: true })).toEqual([0, ...rest]);
});
