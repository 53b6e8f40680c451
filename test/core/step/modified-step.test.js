const D = require('steamduct');
const C = require('steamduct/core');
const { Backlog } = require('../../../src/core/step/backlog');
const { defineStep } = require('../../../src/core/step/define');

const MODIFIERS = { first: 1, before: 2, between: 3, after: 4, last: 5 };

/** Sends each item 40 times, pausing in between, and then a mark. */
const $pausing = (log = []) =>
  defineStep('$pausing', () => {
    const backlog = new Backlog(3);
    return {
      item: (item) => backlog.add(Array(40).fill(item)),
      stop: () => (log.push('stop'), backlog.add(['end'])),
      more: backlog.more,
      close: () => log.push('close'),
    };
  });

const STEPS = {
  $map: () => C.$map((n) => n * 2),
  $collect: () => C.$collect(),
  $take: () => C.$take(3),
  $sort: () => C.$sort({ direction: 'descending' }),
  $window: () => C.$window({ width: 50 }),
  $pausing,
  $: () => C.$({ first: 'f', between: '|', last: 'l' }, (item, send) => send(item)),
  $async: () => C.$async({ first: 'f', last: 'l', concurrency: 2 }, async (item, send) => send(await item)),
  $recycle: () =>
    C.$recycle(
      (n) => n < 20,
      C.$async(async (n, send) => send((await n) * 2)),
    ),
};

describe.each([
  ['the engine', async (items, ...steps) => C.pull(items, ...steps, C.$drain({ sink: [] }))],
  ['a stream', (items, ...steps) => D.new_stream({ pipeline: [items, ...steps] }).toArray()],
])('in %s', (_way, through) => {
  test.each(Object.keys(STEPS))('%s gets the values of the modifiers as items', async (name) => {
    for (const items of [[], [10, 20, 30]]) {
      const expected = await through(items, C.$surround(MODIFIERS), STEPS[name]());
      expect(await through(items, C.$(MODIFIERS, STEPS[name]()))).toEqual(expected);
    }
  });

  test('items leapfrog it', async () => {
    const leapfrog = (n) => n < 0;
    expect(await through([1, -1, 2], C.$({ leapfrog }, C.$collect()))).toEqual([-1, [1, 2]]);
    expect(await through([1, -1, 2], C.$({ leapfrog }, STEPS.$async()))).toEqual(['f', 1, -1, 2, 'l']);
  });

  test('after an early end below, it is still stopped and closed', async () => {
    const log = [];
    expect(await through([7, 8], C.$(MODIFIERS, $pausing(log)), C.$take(2))).toEqual([1, 1]);
    expect(log).toEqual(['stop', 'close']);
  });

  test('an error for the value of a modifier fails the run', async () => {
    const error = new Error('no');
    const failing = C.$async(async (n, _send) => n === 5 && Promise.reject(error));
    await expect(through([1], C.$({ last: 5 }, failing))).rejects.toBe(error);
  });
});

test('null is no modifiers, no leapfrog and no limit, but it is a value to send', async () => {
  const pass = (item, send) => send(item);
  const later = async (item, send) => send(item);
  const steps = [
    C.$(null, pass),
    C.$({ leapfrog: null, last: null }, pass),
    C.$async({ concurrency: null }, later),
  ];
  expect(await C.pull([1], ...steps, C.$drain({ sink: [] }))).toEqual([1, null]);
  await D.run([1], D.$async(null, later), D.$async({ ordered: null }, later));
});

test.each([C, D])('an asynchronous map is pointed to $map_async', ({ $async }) => {
  expect(() => $async(async (n) => n)).toThrow('use $map_async(async (item) => …)');
});

describe('a list of steps that was not spread', () => {
  test('is named as such', () => {
    expect(() => C.pull([1], [C.$pass(), C.$pass()], C.$drain())).toThrow(
      'element 2 is a list of steps. Spread',
    );
    expect(() => C.pull([[1], C.$pass(), C.$drain()])).toThrow('element 1 is a list of steps');
  });

  test('is not confused with a source of functions, or with a second source', async () => {
    const functions = [Math.abs, Math.sign, Math.ceil];
    expect(await C.pull(functions, C.$drain({ sink: [] }))).toEqual(functions);
    expect(() => C.pull([1], [2])).toThrow('is a source');
  });
});
