const { Readable } = require('node:stream');
const D = require('steamduct');
const C = require('steamduct/core');
const { collect, from, numbers, range, rejection, steady, until } = require('../../support/streams');
const { $into, event, probe, thrown, turn } = require('../guarantees/tools');

const { new_stream, run } = D;
const error = new Error('bad source');

describe('no kind', () => {
  test('serves as source, middle and end', async () => {
    const source = new_stream();
    const items = collect(source.pipe(new_stream()).pipe(new_stream({})));
    source.write(1);
    source.end(2);
    expect(await items).toEqual([1, 2]);
  });

  test('takes a highWaterMark', () => {
    expect(new_stream({ highWaterMark: 3 }).writableHighWaterMark).toBe(3);
  });

  test("'devnull' takes anything and passes it on", async () => {
    expect(await collect(from([{}, 1]).pipe(new_stream('devnull')))).toEqual([{}, 1]);
  });
});

describe('text', () => {
  test.each([['a\nb'], [''], [Buffer.from('ab')], [Buffer.alloc(0)]])('%p is one item', async (text) => {
    const items = await collect(new_stream({ text }));
    expect(items).toHaveLength(1);
    expect(items[0]).toBe(text);
  });
});

describe('values', () => {
  test.each([
    ['a list', () => [0, 1, 2]],
    ['a set', () => new Set([0, 1, 2])],
    ['a typed array', () => new Float64Array([0, 1, 2])],
    ['a generator', () => numbers(3)],
    [
      'an async generator',
      async function* () {
        yield* numbers(3);
      },
    ],
    ['a Readable', () => Readable.from([0, 1, 2])],
    ['one of our streams', () => from([0, 1, 2])],
    ['a web stream', () => Readable.toWeb(Readable.from([0, 1, 2]))],
  ])('takes %s', async (_name, make) => {
    expect(await collect(from(make()))).toEqual([0, 1, 2]);
  });

  test('takes nothing before the next tick, and then only a little', async () => {
    const source = probe();
    expect(source.taken).toBe(0);
    expect(await steady(() => source.taken)).toBeLessThan(100);
    source.stream.destroy();
  });

  test.each([
    [
      'a generator',
      function* () {
        yield* [0, 1];
        throw error;
      },
    ],
    [
      'an async generator',
      async function* () {
        yield* [0, 1];
        throw error;
      },
    ],
  ])('%s that throws fails the stream after its items', async (_name, make) => {
    const items = [];
    expect(await rejection(run(from(make()), $into(items)))).toBe(error);
    expect(items).toEqual([0, 1]);
  });

  test('an async generator has cleaned up when run resolves', async () => {
    let isClean = false;
    async function* values() {
      try {
        yield* numbers();
      } finally {
        await turn();
        await turn();
        isClean = true;
      }
    }
    await run(from(values()), D.$take(2));
    expect(isClean).toBe(true);
  });

  test('an error in cleaning up is not lost', async () => {
    const iterator = {
      next: () => ({ value: 1 }),
      return: () => {
        throw error;
      },
    };
    expect(await rejection(run(from({ [Symbol.iterator]: () => iterator }), D.$take(2)))).toBe(error);
  });

  test('a Readable that is idle is destroyed on an early end', async () => {
    const readable = new Readable({ objectMode: true, read() {} });
    readable.push(1);
    await run(from(readable), D.$take(1));
    expect(readable.destroyed).toBe(true);
  });

  test('a Readable is destroyed with a stream that never ran', async () => {
    const readable = Readable.from([1]);
    await event(from(readable).destroy(), 'close');
    expect(readable.destroyed).toBe(true);
  });
});

describe('duct', () => {
  const through = (items, duct) => collect(from(items).pipe(new_stream({ duct })));

  test.each([
    ['a step', () => C.$map((n) => n * 2)],
    ['a bare function', () => (n, send) => send(n * 2)],
    [
      'a duct of steps',
      () =>
        C.pull(
          C.$map((n) => n * 4),
          C.pull(C.$map((n) => n / 2)),
        ),
    ],
    ['an asynchronous step', () => C.$async((n, send, done) => setImmediate(() => done(void send(n * 2))))],
  ])('takes %s', async (_name, make) => {
    expect(await through([1, 2], make())).toEqual([2, 4]);
  });

  test('an empty duct passes all', async () => expect(await through([1], C.pull())).toEqual([1]));

  test('modifiers work', async () => {
    const step = C.$({ first: '[', between: ',', last: ']' }, (item, send) => send(item));
    expect(await through([1, 2], step)).toEqual(['[', 1, ',', 2, ']']);
  });

  test('null is data between its steps', async () => {
    expect(
      await through(
        [1],
        C.pull(
          C.$map(() => null),
          C.$map((item) => [item]),
        ),
      ),
    ).toEqual([[null]]);
  });

  test('a source duct is a source, and its early end closes the iterator', async () => {
    const values = numbers();
    expect(await collect(new_stream({ duct: C.pull(values, C.$take(3)) }))).toEqual([0, 1, 2]);
    expect(values.next().done).toBe(true);
  });

  test('a push source is a source', async () => {
    const source = C.new_push_source();
    source.send(1);
    const items = collect(new_stream({ duct: C.pull(source, C.$pass()) }));
    await turn();
    source.send(2);
    source.end();
    expect(await items).toEqual([1, 2]);
  });

  test('a sink duct runs unread and calls on_end', async () => {
    let results;
    from(range(5000)).pipe(
      new_stream({
        duct: C.pull(
          C.$map(String),
          C.$drain((all) => (results = all)),
        ),
      }),
    );
    await until(() => results);
    expect(results).toEqual(range(5000).map(String));
  });

  test('a throw fails the stream', async () => {
    expect(
      await rejection(
        through([1], (_n, _send) => {
          throw error;
        }),
      ),
    ).toBe(error);
  });

  test('a circuit is refused', () => {
    expect(thrown(() => new_stream({ duct: C.pull([1], C.$drain()) })).message).toMatch(/circuit/);
  });
});

describe('transform', () => {
  test('is $', async () => {
    const transform = (n, send, end) => (end ? (send('last'), end()) : send(n + 1));
    expect(await collect(from([1]).pipe(new_stream({ transform })))).toEqual([2, 'last']);
  });

  test("with 'async' is $async", async () => {
    const transform = (n, send) => void setImmediate(send.done, n + 1);
    expect(await collect(from([1]).pipe(new_stream('async', { transform })))).toEqual([2]);
  });

  test("an async function without 'async' is refused", () => {
    expect(thrown(() => new_stream({ transform: async (_n, _send) => {} }))).toMatchObject({
      code: 'ERR_ASYNC_FUNCTION',
    });
  });
});
