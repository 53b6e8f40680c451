const { PassThrough, Readable } = require('node:stream');
const D = require('steamduct');
const C = require('steamduct/core');
const { collect, from, range, rejection } = require('../../support/streams');
const { $failAt, $into, $slow, keeper, probe, thrown } = require('../guarantees/tools');

const { $, $select, DROP, PASS, new_stream, run } = D;
const error = new Error('bad item');
const line = (...pipeline) => new_stream({ pipeline });
const $tag = (name) => D.$map((item) => `${name}${item}`);
const through = (items, ...stages) =>
  collect(stages.reduce((above, below) => above.pipe(below), from(items)));
const byParity = (n) => ({ key: n % 2 });
const many = range(3000);
const tagged = many.map((n) => `${'ab'[n % 2]}${n}`);

test('PASS and DROP are registered symbols, and need no tracks', async () => {
  expect([PASS, DROP]).toEqual([Symbol.for('pass'), Symbol.for('drop')]);
  expect(
    await through(
      range(4),
      $select((n) => ({ key: [PASS, DROP, [], [PASS, DROP]][n] })),
    ),
  ).toEqual([0, 3]);
});

test.each([['x'], [0], [''], [false]])('data: %p replaces the item', async (data) => {
  expect(
    await through(
      [1],
      $select(() => ({ key: [PASS, 'list'], data }), { list: D.$map((item) => [item]) }),
    ),
  ).toEqual([data, [data]]);
});

test('a track may be named by a symbol, or given as the key itself', async () => {
  const [name, track] = [Symbol('name'), $tag('b')];
  expect(
    await through(
      [0, 1],
      $select((n) => ({ key: n ? track : name }), { [name]: $tag('a'), track }),
    ),
  ).toEqual(['a0', 'b1']);
});

describe('synchronous tracks keep the order of the input', () => {
  test.each([
    ['streams', $tag],
    ['steps', (name) => $((n, send) => send(name + n))],
    ['engine steps', (name) => C.$map((n) => name + n)],
    ['pipelines', (name) => line(D.$pass(), new_stream(), $tag(name))],
    [
      'further $selects',
      (name) =>
        $select(
          (n) => ({ key: n % 3 }),
          range(3).map(() => $tag(name)),
        ),
    ],
    [
      'pipelines with a $select',
      (name) =>
        line(
          $select(() => ({ key: PASS })),
          $tag(name),
        ),
    ],
  ])('with %s', async (_name, track) => {
    expect(await through(many, $select(byParity, [track('a'), track('b')]))).toEqual(tagged);
  });

  test('and then that of the keys', async () => {
    const select = $select((n) => ({ key: n ? ['a', 'b'] : ['b', PASS, 'a'] }), {
      a: $tag('a'),
      b: $tag('b'),
    });
    expect(await through([0, 1], select)).toEqual(['b0', 0, 'a0', 'a1', 'b1']);
  });

  test('when one item gives thousands', async () => {
    const burst = line(
      $((_n, send) => many.forEach((n) => send(n))),
      D.$pass(),
    );
    expect(await through(range(4), $select(byParity, [burst, $tag('b')]))).toEqual([
      ...many,
      'b1',
      ...many,
      'b3',
    ]);
  });

  test('beside an asynchronous track', async () => {
    const items = await through(
      many,
      $select((n) => ({ key: [n % 2, 2] }), [$tag('a'), $tag('b'), $slow()]),
    );
    expect(items.filter((item) => typeof item === 'string')).toEqual(tagged);
  });

  test('with what they send at the start and at the end', async () => {
    const track = (name) =>
      line(
        $('start', (send) => send(`<${name}`)),
        $('stop', (send) => send(`${name}>`)),
      );
    expect(await through([1, 0], $select(byParity, [track('a'), track('b')]))).toEqual([
      '<a',
      '<b',
      1,
      0,
      'a>',
      'b>',
    ]);
  });
});

describe.each([
  ['an asynchronous step', () => $slow()],
  ['a Transform', () => new PassThrough({ objectMode: true })],
  ['a web stream', () => new TransformStream()],
  [
    'a generator function',
    () =>
      async function* (items) {
        yield* items;
      },
  ],
  ['a mixed pipeline', () => line($slow(), new PassThrough({ objectMode: true }))],
  ['a Writable', () => keeper()],
])('%s as a track', (_name, track) => {
  test('keeps its own order', async () => {
    const items = await through(many, $select(byParity, [track(), track()]));
    for (const parity of [0, 1]) {
      expect(items.filter((n) => n % 2 === parity)).toEqual(many.filter((n) => n % 2 === parity));
    }
  });

  test('is ended though it gets no item', async () => {
    expect(
      await through(
        [1],
        $select(() => ({ key: PASS }), [track()]),
      ),
    ).toEqual([1]);
  });
});

test('a track that holds its items until the end does not block the others', async () => {
  const items = await through(range(10_000), $select(byParity, [D.$collect(), D.$pass()]));
  expect([items.length, items.at(-1).length]).toEqual([5001, 5000]);
});

test('G9: a stop from below passes tracks that write nothing, and their end hooks run', async () => {
  const [source, hook] = [probe(), jest.fn()];
  await run(source.stream, $select(byParity, [$slow(), $('stop', () => hook())]), D.$take(3));
  expect([source.closed, hook.mock.calls.length]).toEqual([true, 1]);
});

test('G7: when a track fails, the others are closed and run no end hook', async () => {
  const hook = jest.fn();
  const tracks = [$('stop', () => hook()), $failAt(3, error), new PassThrough({ objectMode: true })];
  expect(await rejection(run(from(range(4)), $select(byParity, tracks)))).toBe(error);
  expect([tracks.map((track) => track.destroyed), hook.mock.calls]).toEqual([[true, true, true], []]);
});

test.each([
  [
    'dispatch',
    () =>
      $select(
        (n) => {
          if (n === 3) throw error;
          return byParity(n);
        },
        [D.$pass(), D.$pass()],
      ),
  ],
  ['a track', () => $select(byParity, [D.$pass(), $failAt(3, error)])],
])('G7: when %s throws, the output before it goes out, and no later output', async (_name, make) => {
  const items = [];
  expect(await rejection(run(from(many), make(), $into(items)))).toBe(error);
  expect(items).toEqual([0, 1, 2]);
});

test.each([['frnch'], ['constructor'], [0], [undefined], [['en', 'frnch']]])(
  'the key %p is an error that lists the tracks',
  async (key) => {
    const failure = await rejection(
      through(
        [1],
        $select(() => ({ key }), { en: D.$pass(), french: D.$pass() }),
      ),
    );
    expect(failure).toMatchObject({
      code: 'ERR_UNKNOWN_TRACK',
      message: expect.stringMatching(/^\$select.*french/),
    });
  },
);

test.each([[undefined], ['en'], [PASS], [Promise.resolve({ key: PASS })]])(
  'a dispatch that returns %p is told to return { key }',
  async (result) => {
    expect(
      (
        await rejection(
          through(
            [1],
            $select(() => result, { en: D.$pass() }),
          ),
        )
      ).message,
    ).toMatch(/^\$select.*\{ key/);
  },
);

test.each([
  ['no dispatch', () => [{ a: D.$pass() }]],
  ['an async dispatch', () => [async () => ({ key: PASS })]],
  ['a stream in place of the tracks', () => [byParity, D.$pass()]],
  ['a track that is no stream', () => [byParity, { a: 42 }]],
  ['a source as a track', () => [byParity, { a: Readable.from([]) }]],
  ['an uncalled factory as a track', () => [byParity, { a: D.$split }]],
])('%s is refused at the call', (_name, make) => {
  expect(thrown(() => $select(...make()))).toMatchObject({
    code: expect.stringMatching(/^ERR_(BAD|ASYNC)/),
    message: expect.stringMatching(/^\$select/),
  });
});

test('one stream may serve under two keys', async () => {
  const track = $tag('a');
  expect(await through(range(3), $select(byParity, [track, track]))).toEqual(['a0', 'a1', 'a2']);
});

test('a track that is the end of a piped chain is refused or joined whole, never cut', async () => {
  const start = async () => through([0], $select(byParity, [$tag('a').pipe($tag('b'))]));
  expect([['ba0'], 'ERR_BAD_ORDER', 'ERR_BAD_ARGUMENT']).toContainEqual(
    await start().catch(({ code }) => code),
  );
});
