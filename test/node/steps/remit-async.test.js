const D = require('steamduct');
const { collect, from, range, rejection, steady, until } = require('../../support/streams');
const { $into, event, gate, probe, thrown, turn } = require('../guarantees/tools');

const { $async } = D;
const through = (items, step) => collect(from(items).pipe(step));
const error = new Error('bad item');

test.each([
  ['send.done(data) at once', (n, send) => send.done(n)],
  ['send.done(data) later', (n, send) => void setImmediate(send.done, n)],
  ['send.done()', (n, send) => void setImmediate(() => (send(n), send.done()))],
  ['a promise that settles', async (n, send) => send(await n)],
  ['send.done in an async function', async (n, send) => send.done(await n)],
  ['a plain function that returns a promise and calls done', (n, send) => turn().then(() => send.done(n))],
])('a call is complete on %s', async (_name, fn) => {
  const items = [0, '', false, 3];
  expect(await through(items, $async(fn))).toEqual(items);
  expect(await through([], $async(fn))).toEqual([]);
});

test('many calls that complete at once do not overflow the stack', async () => {
  const step = $async((n, send) => send.done(n));
  expect(
    await collect(
      probe(100_000)
        .stream.pipe(step)
        .pipe(D.$reduce((count) => count + 1, 0)),
    ),
  ).toEqual([100_000]);
});

test('the next item waits until the call is complete', async () => {
  const sends = [];
  const items = through(
    [1, 2],
    $async((_n, send) => void sends.push(send)),
  );
  for (const count of [1, 2]) {
    await until(() => sends.length === count);
    expect(await steady(() => sends.length)).toBe(count);
    sends.at(-1).done(count);
  }
  expect(await items).toEqual([1, 2]);
});

describe('the last call', () => {
  test.each([
    ['end()', (send, end) => (send('last'), end())],
    ['end() later', (send, end) => void setImmediate(() => (send('last'), end()))],
    ['send.done() and end()', (send, end) => (send.done('last'), end())],
    ['send.done() and a later end()', (send, end) => (send.done('last'), void setImmediate(end))],
    ['end() and send.done()', (send, end) => (send('last'), end(), send.done())],
    ['send(null) and end()', (send, end) => (send(null), send('last'), end())],
  ])('may be finished by %s', async (_name, last) => {
    const step = () =>
      $async((item, send, end) => (item === null ? last(send, end) : send.done([item, end])));
    expect(await through([1], step())).toEqual([[1, undefined], 'last']);
    expect(await through([], step())).toEqual(['last']);
  });

  test('stays open after its promise has settled, until end()', async () => {
    const step = $async(async (_item, send, end) => void (end && setTimeout(() => (send('late'), end()), 5)));
    expect(await through([1], step)).toEqual(['late']);
  });

  test('comes after all calls in flight', async () => {
    const step = $async({ concurrency: 3, ordered: false }, async (n, send, end) => {
      if (end) return (send('last'), end());
      await turn();
      send(n);
    });
    expect(await through([1, 2], step)).toEqual([1, 2, 'last']);
  });

  test('fails the stream when it rejects', async () => {
    const step = $async(async (_item, _send, end) => end && Promise.reject(error));
    expect(await rejection(through([1], step))).toBe(error);
  });
});

describe('concurrency', () => {
  test.each([
    [true, [0, 1, 2]],
    [false, [2, 1, 0]],
  ])('with ordered: %p', async (ordered, expected) => {
    const calls = [];
    const items = through(
      range(3),
      $async({ concurrency: 3, ordered }, (n, send) => void calls.push(() => send.done(n))),
    );
    await until(() => calls.length === 3);
    for (const done of calls.reverse()) done();
    expect(await items).toEqual(expected);
  });

  test.each([4, 2000])('of %i is reached and not passed', async (concurrency) => {
    let started = 0;
    const { open, opened } = gate();
    const items = through(
      range(3000),
      $async({ concurrency }, async (n, send) => (started++, await opened, send(n))),
    );
    await until(() => started >= concurrency);
    expect(await steady(() => started)).toBe(concurrency);
    open();
    expect(await items).toEqual(range(3000));
  });

  test('is reached below a foreign source', async () => {
    let started = 0;
    const step = $async({ concurrency: 50 }, (_n, _send) => void started++);
    require('node:stream').Readable.from(range(100)).pipe(step);
    await until(() => started >= 50);
    expect(await steady(() => started)).toBe(50);
    step.destroy();
  });

  test('holds few results behind a slow call', async () => {
    let started = 0;
    const step = $async({ concurrency: 4 }, (n, send) => void (started++ > 0 && send.done(n)));
    probe(100_000).stream.pipe(step).resume();
    await until(() => started > 1);
    expect(await steady(() => started)).toBeLessThan(5000);
    step.destroy();
  });

  test('keeps the results of earlier calls when a later one ends the stream', async () => {
    const step = $async({ concurrency: 4 }, async (n, send) =>
      n === 2 ? send.end() : (await turn(), send(n)),
    );
    expect(await through(range(9), step)).toEqual([0, 1]);
  });

  test('gives one error when several calls fail', async () => {
    const step = $async({ concurrency: 4 }, async (n, _send) =>
      Promise.reject(await turn().then(() => n + 1)),
    );
    expect(await rejection(through(range(9), step))).toBe(1);
  });
});

test.each([
  ['send.end()', (send) => send.end()],
  ['send(null)', (send) => send(null)],
  ['send.done(null)', (send) => send.done(null)],
  ['send.end() and send.done()', (send) => (send.end(), send('dropped'), send.done())],
])('%s ends the stream', async (_name, stop) => {
  const step = $async((n, send) => void setImmediate(() => (n === 2 ? stop(send) : send.done(n))));
  expect(await collect(probe().stream.pipe(step))).toEqual([0, 1]);
});

test.each([
  [
    'a throw',
    () => {
      throw error;
    },
  ],
  ['a rejection', () => Promise.reject(error)],
  ['send.error', (send) => void setImmediate(send.error, error)],
  ['send.error and send.done', (send) => void setImmediate(() => (send.error(error), send.done()))],
])('%s fails the stream after the earlier items', async (_name, fail) => {
  const items = [];
  const step = $async((n, send) => (n === 2 ? fail(send) : send.done(n)));
  expect(await rejection(D.run(from(range(9)), step, $into(items)))).toBe(error);
  expect(items).toEqual([0, 1]);
});

test('a rejection after send.done is not lost', async () => {
  const step = $async(async (n, send) => {
    send.done(n);
    await turn();
    throw error;
  });
  expect(await event(from([1]).pipe(step).resume(), 'error')).toBe(error);
});

test.each([
  ['ERR_DONE_TWICE', (send) => (send.done(), send.done())],
  ['ERR_LATE_SEND', (send) => (send.done(), send(1))],
  ['ERR_BAD_ITEM', (send) => send(undefined)],
])('misuse from a timer gives %s, naming the step', async (code, misuse) => {
  const step = $async(function careless(_n, send) {
    setImmediate(misuse, send);
  });
  expect(await rejection(through([1], step))).toMatchObject({
    code,
    message: expect.stringContaining('careless'),
  });
});

test('a call that completes after destroy() does no harm', async () => {
  const { open, opened } = gate();
  const step = from([1]).pipe($async((_n, send) => open(send)));
  const send = await opened;
  await event(step.destroy(), 'close');
  send.done(1);
  await turn();
  expect([step.errored, step.read()]).toEqual([null, null]);
});

test.each([
  ['ERR_BAD_ARITY', [(_a) => {}]],
  ['ERR_BAD_ARITY', [(_a, _b, _c, _d) => {}]],
  ['ERR_BAD_ARGUMENT', []],
  ['ERR_BAD_ARGUMENT', ['null', (_a, _b) => {}]],
  ['ERR_BAD_ARGUMENT', [{ concurrency: 0 }, (_a, _b) => {}]],
  ['ERR_BAD_ARGUMENT', [{ concurrency: 1.5 }, (_a, _b) => {}]],
  ['ERR_BAD_ARGUMENT', [{ ordered: 'no' }, (_a, _b) => {}]],
  ['ERR_BAD_ARGUMENT', [{ parallel: 2 }, (_a, _b) => {}]],
  ['ERR_BAD_ARGUMENT', [(_a, _b) => {}, { concurrency: 2 }]],
  ['ERR_BAD_ARGUMENT', [async function* (_a, _b) {}]],
])('%s is thrown for $async(...%p)', (code, args) => {
  expect(thrown(() => $async(...args))).toMatchObject({ code, message: expect.stringMatching(/^\$async/) });
});
