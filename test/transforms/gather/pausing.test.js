// Steps that have much to send in one call send it as there is room below.
const C = require('steamduct/core');
const { Runner } = require('../../../src/core/engine/runner');
const { planOf } = require('../../../src/core/step/define');
const { collect, gather, pass, range, spySource } = require('../../core/helpers');
const { runNode } = require('../../support/streams');

const COUNT = 1000;
const never = () => false;
const itself = (item) => item;
const later = () => C.$async(async (item, send) => send(item));

/** Runs a step before a reader that takes all that waits, now and then. Gives the size of each taking. */
async function takings(step, items) {
  const sizes = [];
  let size = 0;
  const outlet = { put: () => size++, hasRoom: () => size === 0 };
  const runner = new Runner([planOf('test', step)], outlet, {
    wake() {},
    fail: (error) => sizes.push(error),
  });
  for (let at = 0; !runner.isFinished; await null) {
    runner.advance();
    if (at === items.length) runner.close();
    else if (runner.isHungry()) runner.feed(items[at++]);
    sizes.push(size);
    size = 0;
  }
  return sizes;
}

test.each([
  ['$window', C.$window({ width: COUNT }), [1]],
  ['$lookaround', C.$lookaround({ delta: COUNT }), range(COUNT)],
  ['$sort', C.$sort(), range(COUNT)],
  ['$count_by', C.$count_by(itself), range(COUNT)],
  ['$reduce_by', C.$reduce_by(itself, itself, itself), range(COUNT)],
  ['$spread', C.$spread(), [range(COUNT)]],
  ['$flat_map', C.$flat_map(range), [COUNT]],
  ['$recycle', C.$recycle(never, C.$spread()), [range(COUNT)]],
  ["$recycle's end", C.$recycle(never, C.$window({ width: COUNT })), [1]],
  ['an asynchronous $recycle', C.$recycle(never, later(), C.$spread()), [range(COUNT)]],
  ["an asynchronous $recycle's end", C.$recycle(never, later(), C.$window({ width: COUNT })), [1]],
])('%s', async (_, step, items) => {
  const sizes = await takings(step, items);
  expect(sizes.reduce((sum, size) => sum + size)).toBe(COUNT);
  expect(Math.max(...sizes)).toBeLessThanOrEqual(100);
});

test('a wide window fits in a small heap', async () => {
  const script = `
    const { run, $window, $count } = require('steamduct');
    run(Array(6000).keys(), $window({ width: 6000 }), $count((count) => console.log(count)));`;
  expect((await runNode(['--max-old-space-size=128', '-e', script])).stdout).toBe('11999\n');
});

describe('$recycle', () => {
  test('what a step sent before it failed comes out first', async () => {
    const failure = new Error('inside');
    const failing = (count, send) => {
      range(count).forEach((n) => send(n));
      throw failure;
    };
    for (const steps of [[failing], [failing, later()], [C.$async(async (n, send) => failing(n, send))]]) {
      const seen = [];
      const watch = C.$watch((n) => seen.push(n));
      await expect((async () => collect([50], C.$recycle(never, ...steps), watch))()).rejects.toBe(failure);
      expect(seen).toEqual(range(50));
    }
  });

  test('its steps are closed after a failure below', async () => {
    for (const first of [pass, later()]) {
      const inner = spySource();
      const loop = C.$recycle(
        never,
        first,
        C.$flat_map(() => inner),
      );
      const failing = C.$map(() => JSON.parse('?'));
      await expect((async () => collect([1], loop, failing))()).rejects.toThrow(SyntaxError);
      expect(inner.closed).toBe(1);
    }
  });

  test('an end within the loop leaves the steps below it their output', async () => {
    for (const first of [pass, later()]) {
      const loop = C.$recycle(never, C.$take(200), first, C.$sort({ direction: 'descending' }));
      expect(await collect(range(COUNT), loop)).toEqual(range(200).reverse());
    }
  });

  test('an end below, while its own end is under way, still brings each step its last call', () => {
    const onEnd = jest.fn();
    const loop = C.$recycle(never, C.$sort(), C.$count(onEnd));
    expect(gather(range(COUNT), loop, C.$take(1))).toEqual([0]);
    expect(onEnd).toHaveBeenCalledTimes(1);
  });
});
