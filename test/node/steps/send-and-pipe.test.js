const { Readable } = require('node:stream');
const D = require('steamduct');
const C = require('steamduct/core');
const { collect, from, range } = require('../../support/streams');
const { event, keeper, thrown } = require('../guarantees/tools');

const { $, NULL, end, new_stream, send } = D;

describe('send and end', () => {
  test.each([[end], [(stream) => send(stream, null)]])(
    'write through a step, and %p ends it',
    async (stop) => {
      const step = D.$map((n) => n + 1);
      for (const n of range(2000)) send(step, n);
      stop(step);
      expect(await collect(step)).toEqual(range(2001).slice(1));
    },
  );

  test('work on a foreign stream', async () => {
    const sink = keeper();
    send(sink, 0);
    end(sink);
    await event(sink, 'finish');
    expect(sink.items).toEqual([0]);
  });

  test('a step may send to the head of its own chain', async () => {
    const head = new_stream();
    const last = head.pipe($((n) => void (n < 3000 ? send(head, n + 1) : end(head))));
    send(head, 0);
    expect(await collect(last)).toEqual(range(3001));
  });

  test('a step may write to its own stream while it is fed batches', async () => {
    const step = $((n) => void (n % 10 === 5 && n < 100 && send(step, 'extra')));
    const items = await collect(from(range(3000)).pipe(step));
    expect(items.filter((item) => item !== 'extra')).toEqual(range(3000));
    expect(items).toHaveLength(3010);
  });

  test('a second end does nothing', async () => {
    const stream = new_stream();
    end(stream);
    end(stream);
    expect(await collect(stream)).toEqual([]);
  });

  test('a send after the end is an error', async () => {
    const stream = new_stream();
    end(stream);
    send(stream, 1);
    expect(await event(stream, 'error')).toMatchObject({ code: 'ERR_STREAM_WRITE_AFTER_END' });
  });

  test('undefined is refused', () => {
    expect(thrown(() => send(new_stream()))).toMatchObject({
      code: 'ERR_BAD_ITEM',
      message: expect.stringContaining('NULL'),
    });
  });

  test.each([[() => 'text'], [() => undefined], [() => from([])], [() => Readable.from([])]])(
    '%s is no place to write',
    (make) => {
      expect(thrown(() => send(make(), 1))).toMatchObject({
        code: 'ERR_BAD_ARGUMENT',
        message: expect.stringMatching(/^send/),
      });
      expect(thrown(() => end(make()))).toMatchObject({
        code: 'ERR_BAD_ARGUMENT',
        message: expect.stringMatching(/^end/),
      });
    },
  );
});

describe('NULL', () => {
  test("is Symbol.for('null')", () => expect(NULL).toBe(Symbol.for('null')));

  test.each([
    ['a list', (nothing) => from([nothing, 1])],
    [
      'an async source',
      (nothing) =>
        from(
          (async function* () {
            yield* [nothing, 1];
          })(),
        ),
    ],
    ['a library transform', (nothing) => from([0, 1]).pipe(D.$map((n) => n || nothing))],
    [
      'an engine step',
      (nothing) => from([0, 1]).pipe(new_stream({ duct: C.$((n, put) => put(n || nothing)) })),
    ],
    [
      'an asynchronous engine step',
      (nothing) => from([0, 1]).pipe(new_stream({ duct: C.$async(async (n, put) => put(n || nothing)) })),
    ],
    [
      'a generator member',
      (nothing) =>
        new_stream({
          pipeline: [
            from([0, 1]),
            async function* (items) {
              for await (const n of items) yield n || nothing;
            },
          ],
        }),
    ],
    [
      '$select',
      (nothing) => from([0, 1]).pipe(D.$select((n) => ({ key: D.PASS, data: n || (nothing ?? null) }))),
    ],
  ])('stands for the null and undefined of %s', async (_name, make) => {
    for (const nothing of [null, undefined]) {
      expect(await collect(make(nothing).pipe($((item, put) => put([item]))))).toEqual([[NULL], [1]]);
    }
  });

  test('is what the next engine step of a pipeline sees, as when piped', async () => {
    const pipeline = [from([1]), C.$map(() => null), C.$map((item) => [item])];
    expect(await collect(new_stream({ pipeline }))).toEqual([[NULL]]);
  });

  test.each(['$as_line', '$as_json_line', '$stringify', '$as_text', '$as_json_list'])(
    'is written as null by %s',
    async (name) => {
      const [text] = await collect(from([null]).pipe(D[name]()));
      expect([JSON.parse(text)].flat()).toEqual([null]);
    },
  );
});

describe('.pipe() says what to write instead of', () => {
  test.each([
    ['a bare function', () => (_item, _send) => {}, /\$\(/],
    ['an uncalled factory', () => D.$split, /\$split\(/],
    ['an uncalled lifted factory', () => D.$collect, /\$collect\(/],
    ['new_stream uncalled', () => new_stream, /new_stream\(/],
    ['an async generator function', () => async function* (_items) {}, /pipeline/],
    ['a step', () => C.$map(String), /duct/],
    ['a duct', () => C.pull(C.$pass(), C.$pass()), /duct/],
    ['a sink of the engine', () => C.$drain(), /duct|devnull|run/],
    ['a source of values', () => from([]), /source/],
    ["a file without 'write'", () => new_stream({ file: __filename }), /'write'/],
    ['a source pipeline', () => new_stream({ pipeline: [from([]), D.$pass()] }), /source/],
    ['a foreign source', () => Readable.from([]), /source/],
    ['a web stream', () => new TransformStream(), /pipeline/],
    ['a list', () => [D.$pass()], /pipeline/],
    ['a path', () => 'out.txt', /new_stream/],
    ['undefined', () => undefined, /undefined/],
  ])('%s', async (_name, make, fix) => {
    const [source, target] = [from([1]), make()];
    expect(thrown(() => source.pipe(target))).toMatchObject({
      code: 'ERR_BAD_PIPE',
      message: expect.stringMatching(fix),
    });
    expect(await collect(source)).toEqual([1]);
    target?.destroy?.();
  });

  test('the stream itself', () => {
    const stream = D.$pass();
    expect(thrown(() => stream.pipe(stream))).toMatchObject({ code: 'ERR_BAD_PIPE' });
  });
});

test('a stream that has served one run fails a second, and loses no item silently', async () => {
  const step = D.$pass();
  await D.run(from([1]).pipe(step));
  await expect(async () => D.run(from([2]).pipe(step))).rejects.toMatchObject({ code: expect.any(String) });
  await expect(async () => D.run(from([2]), step)).rejects.toMatchObject({ code: expect.any(String) });
});
