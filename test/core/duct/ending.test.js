const { PassThrough, Readable } = require('node:stream');
const { pull, $, $async, $drain, $map, $take, $spread, symbols } = require('steamduct/core');
const { gather, collect, turn, spySource, pass } = require('../helpers');

const later = (settings = {}) => $async(settings, async (item, send) => send(await turn().then(() => item)));

describe.each([
  ['send.end()', (send) => send.end()],
  ['send(symbols.end)', (send) => send(symbols.end)],
])('%s', (_, end) => {
  const until2 = (n, send) => (n === 2 ? end(send) : send(n));

  test.each([
    ['a step', false, () => until2],
    ['a step below an async source', true, () => until2],
    ['an asynchronous step', false, () => $async(async (n, send) => until2(await n, send))],
    ['a step below an asynchronous one', false, () => pull(later(), until2)],
    ['a step above an asynchronous one', false, () => pull(until2, later())],
  ])('in %s stops and closes the source, and delivers each last', async (_, isAsync, make) => {
    const source = spySource(undefined, { isAsync });
    const log = [];
    const [above, below] = ['above', 'below'].map((last) => $({ last }, pass));
    await pull(
      source,
      above,
      make(),
      below,
      $drain({ sink: log }, () => log.push('end')),
    );
    expect(log).toEqual([0, 1, 'above', 'below', 'end']);
    expect(source).toMatchObject({ asked: 3, closed: 1 });
  });

  test('lets items that are already in the duct reach the sink', () => {
    expect(gather([[1, 2, 3], [4]], $spread(), until2)).toEqual([1, 3]);
  });

  test('keeps what the same call sends afterwards, and may come twice', () => {
    expect(gather([1, 2], (n, send) => (end(send), send(n), end(send)))).toEqual([1]);
  });

  test('in the first call asks nothing of the source', () => {
    const source = spySource();
    expect(gather(source, $({ first: 2, last: 9 }, until2))).toEqual([9]);
    expect(source).toMatchObject({ asked: 0, closed: 1 });
  });

  test('in the last call changes nothing', () => {
    expect(gather([1], $({ last: 2 }, until2), $({ last: 9 }, pass))).toEqual([1, 9]);
  });
});

test('a map that gives symbols.end ends the run', () => {
  const source = spySource();
  expect(
    gather(
      source,
      $map((n) => (n === 2 ? symbols.end : n)),
      $({ last: 9 }, pass),
    ),
  ).toEqual([0, 1, 9]);
  expect(source).toMatchObject({ asked: 3, closed: 1 });
});

test('calls in flight when the run ends still deliver', async () => {
  const source = spySource();
  const results = await collect(source, later({ concurrency: 3 }), (n, send) => (send(n), send.end()));
  expect(results).toEqual([0, 1, 2]);
  expect(source).toMatchObject({ asked: 3, closed: 1 });
});

describe('send.is_cut_off', () => {
  const LAST = Symbol('last');
  const probe = (make, seen) =>
    make({ last: LAST }, (item, send) =>
      Promise.resolve(item === LAST ? seen.push(send.is_cut_off) : send(item)),
    );

  test.each([$, $async])('tells an early end below from the true end, in %p', async (make) => {
    const seen = [];
    await collect([1, 2], probe(make, seen), $take(3));
    await collect([1, 2], probe(make, seen), $take(1), probe(make, seen));
    expect(seen).toEqual([false, true, false]);
  });
});

describe('the source', () => {
  test('is closed before on_end runs', () => {
    const source = spySource();
    let closed;
    pull(
      source,
      $take(1),
      $drain(() => (closed = source.closed)),
    );
    expect(closed).toBe(1);
  });

  test('has finished an asynchronous clean-up before on_end runs', async () => {
    const log = [];
    async function* source() {
      try {
        for (;;) yield 1;
      } finally {
        await turn();
        log.push('closed');
      }
    }
    await pull(
      source,
      $take(1),
      $drain(() => log.push('end')),
    );
    expect(log).toEqual(['closed', 'end']);
  });

  test('fails the run if it cannot be closed', async () => {
    const source = { next: async () => ({ value: 1 }), return: () => Promise.reject('stuck') };
    const on_end = jest.fn();
    const circuit = pull({ [Symbol.asyncIterator]: () => source }, $take(1), later(), $drain(on_end));
    await expect(circuit).rejects.toBe('stuck');
    await turn().then(turn);
    expect(on_end).not.toHaveBeenCalled();
  });

  test.each([0, 2])('is destroyed after $take(%i) if it is a Node readable', async (count) => {
    const source = Readable.from(spySource());
    expect(await collect(source, $take(count))).toHaveLength(count);
    expect(source.destroyed).toBe(true);
  });

  test('does not hold up the end while it is silent', async () => {
    const source = new PassThrough({ objectMode: true });
    source.write('only');
    expect(await collect(source, later({ concurrency: 2 }), $take(1))).toEqual(['only']);
    expect(source.destroyed).toBe(true);
  });
});
