const { pull, $, $async, $drain, $map } = require('steamduct/core');
const { gather, collect, range, pass } = require('../helpers');

/** A duct of `count` steps. It is built in parts, since a call takes only so many arguments. */
const rowOf = (count, step) => pull(...Array(count / 1000).fill(pull(...Array(1000).fill(step))));

/** A sink that counts its items, as long as they are 0, 1, 2… in order. */
const counter = () => ({
  count: 0,
  push(n) {
    if (n === this.count) this.count++;
  },
});

test.each([
  ['bare steps', (n, send) => send(n + 1)],
  ['maps', $map((n) => n + 1)],
])('100,000 %s in a row run', (_, step) => {
  const twice = (n, send) => (send(n), send(n + 1));
  expect(gather([0], $({ last: 10 }, twice), rowOf(100_000, step))).toEqual([
    100_000, 100_001, 100_010, 100_011,
  ]);
});

test('100,000 asynchronous steps in a row run', async () => {
  const step = $async((n, send, done) => (send(n + 1), done()));
  expect(await collect([0, 1], rowOf(100_000, step))).toEqual([100_000, 100_001]);
});

const burst = (count, send) => {
  for (let n = 0; n < count; n++) send(n);
};

test('a step may send millions of items', () => {
  const sink = counter();
  pull([3_000_000], burst, pass, $drain({ sink }));
  expect(sink.count).toBe(3_000_000);
});

test('an asynchronous step may too, also while its output is held', async () => {
  const step = $async({ concurrency: 2 }, async (count, send) => burst(count || (await count), send));
  const { count } = await pull([0, 2_000_000], step, $drain({ sink: counter() }));
  expect(count).toBe(2_000_000);
});

test('calls that complete at once do not grow the stack', async () => {
  const step = $async((n, send, done) => (send(n), done()));
  const { count } = await pull(range(200_000), step, $drain({ sink: counter() }));
  expect(count).toBe(200_000);
});
