const fs = require('node:fs');
const { Writable } = require('node:stream');
const D = require('steamduct');
const {
  collect,
  from,
  numbers,
  openFiles,
  range,
  rejection,
  sleep,
  steady,
  until,
  useFolder,
} = require('../../support/streams');
const { $failAt, $into, linesOf, saved, textOf } = require('../guarantees/tools');

const { $partition, new_stream, run } = D;
const inFolder = useFolder();
const error = new Error('bad');
const toFile =
  (...hints) =>
  (_key, name) =>
    new_stream('write', 'lines', ...hints, { file: inFolder(name) });
const files = () =>
  Object.fromEntries(fs.readdirSync(inFolder()).map((name) => [name, textOf(inFolder(name))]));
const split = (items, count) =>
  Object.fromEntries(range(count).map((key) => [key, linesOf(items.filter((n) => n % count === key))]));

test('gives each key a file with one header, and passes the items on', async () => {
  const rows = [
    { city: 'Oslo', n: 1 },
    { city: 'a/b', n: 2 },
    { city: 'Oslo', n: 3 },
  ];
  const make = jest.fn((_city, name) => [
    D.$as_csv(),
    new_stream('write', { file: inFolder(`${name}.csv`) }),
  ]);
  expect(await collect(from(rows).pipe($partition('city', make)))).toEqual(rows);
  expect(make.mock.calls).toEqual([
    ['Oslo', 'Oslo'],
    ['a/b', 'a%2Fb'],
  ]);
  expect(files()).toEqual({ 'Oslo.csv': 'city,n\nOslo,1\nOslo,3\n', 'a%2Fb.csv': 'city,n\na/b,2\n' });
});

test.each([[[]], [['atomic']]])(
  'keeps the order within each of 150 keys, with the hints %j',
  async (hints) => {
    await run(
      range(20_000),
      $partition((n) => n % 150, toFile(...hints)),
    );
    expect([files(), openFiles(inFolder())]).toEqual([split(range(20_000), 150), []]);
  },
);

test('takes steps, foreign streams, piped streams and an empty list as targets', async () => {
  const [seen, piped] = [[], []];
  const head = new_stream();
  head
    .pipe(D.$async((n, send) => void sleep(5).then(() => send.done(n))))
    .pipe($into(piped))
    .resume();
  const targets = [[D.$take(2), $into(seen)], [D.$as_line(), fs.createWriteStream(inFolder('a'))], head, []];
  await run(
    range(12),
    $partition(
      (n) => n % 4,
      (key) => targets[key],
    ),
  );
  expect([seen, files(), piped]).toEqual([[0, 4], { a: '1\n5\n9\n' }, [2, 6, 10]]);
});

test('writes long and short text and bytes as they are', async () => {
  const items = [1, 700, 2047, 30_000, 3, 100_000].flatMap((size) => [
    '€'.repeat(size),
    Buffer.alloc(size, 'b'),
  ]);
  await run(
    items,
    $partition(() => 'a', toFile()),
  );
  expect(files().a === linesOf(items)).toBe(true);
});

test('lets keys share a stream', async () => {
  const shared = toFile()(0, 'all');
  await run(
    range(5),
    $partition(
      (n) => n,
      () => shared,
    ),
  );
  expect(files()).toEqual({ all: linesOf(range(5)) });
});

test('takes dates and lists as keys by their value', async () => {
  await run(
    [0, 1, 0],
    $partition((n) => [new Date(n * 864e5), 'x'], toFile()),
  );
  expect(files()).toEqual({ '1970-01-01_x': '0\n0\n', '1970-01-02_x': '1\n' });
});

test('writes what has come while the source is idle', async () => {
  const source = new_stream();
  const running = run(
    source,
    $partition((n) => n, toFile()),
  );
  for (const n of range(100)) source.write(n);
  await until(() => Object.values(files()).join('').length === linesOf(range(100)).length);
  source.end();
  await running;
});

test('gets all its items after an early end below', async () => {
  await run(
    range(5000),
    $partition((n) => n % 3, toFile()),
    D.$take(1),
  );
  expect(files()).toEqual(split(range(5000), 3));
});

test('holds few items before slow targets', async () => {
  let count = 0;
  const controller = new AbortController();
  const stuck = () => new Writable({ objectMode: true, highWaterMark: 1, write() {} });
  const counted = D.$watch(() => count++);
  const failure = rejection(
    run(
      from(numbers()),
      counted,
      $partition((n) => n % 30, stuck),
      { signal: controller.signal },
    ),
  );
  await until(() => count > 30);
  expect(await steady(() => count)).toBeLessThan(10_000);
  controller.abort();
  expect((await failure).name).toBe('AbortError');
});

describe('sorted', () => {
  test.each([[[]], [['atomic']]])(
    'closes a target before it makes the next, with the hints %j',
    async (hints) => {
      const open = [];
      const make = (...args) => (
        open.push(openFiles(inFolder()).filter((file) => file !== inFolder()).length),
        toFile(...hints)(...args)
      );
      await run(
        range(95),
        $partition((n) => Math.floor(n / 4), make, { sorted: true }),
      );
      expect(open).toEqual(Array(24).fill(0));
      expect(
        range(24)
          .map((key) => files()[key])
          .join(''),
      ).toBe(linesOf(range(95)));
    },
  );

  test('refuses a key that comes again, and keeps what came before', async () => {
    const failure = await rejection(
      run(['a', 'b', 'b', 'a'], $partition(String, toFile(), { sorted: true })),
    );
    expect(failure).toMatchObject({ code: 'ERR_NOT_SORTED', message: expect.stringContaining('$sort') });
    expect(files()).toEqual({ a: 'a\n', b: 'b\nb\n' });
  });
});

describe.each([false, true])('with sorted: %p', (sorted) => {
  const byHundreds = (n) => Math.floor(n / 100);

  test.each([
    ['above', () => [$failAt(7000, error), $partition(byHundreds, toFile(), { sorted })]],
    ['of key', () => [$partition((n) => (n < 7000 ? byHundreds(n) : raise()), toFile(), { sorted })]],
    [
      'of make',
      () => [$partition(byHundreds, (key, name) => (key < 70 ? toFile()(key, name) : raise()), { sorted })],
    ],
  ])('all that came before a failure %s is written', async (_name, members) => {
    expect(await rejection(run(range(9000), ...members()))).toBe(error);
    const written = files();
    expect(
      range(70)
        .map((key) => written[key])
        .join('') === linesOf(range(7000)),
    ).toBe(true);
    expect([Object.keys(written).length, openFiles(inFolder())]).toEqual([70, []]);
  });

  test('a failure of a target ends the run, and leaves nothing open or temporary', async () => {
    const make = (key, name) => [$failAt(6050, error), toFile('atomic')(key, name)];
    expect(
      await rejection(
        run(
          from(numbers()),
          $partition((n) => byHundreds(n) % 100, make, { sorted }),
        ),
      ),
    ).toBe(error);
    expect([
      fs.readdirSync(inFolder()).filter((name) => name.startsWith('.')),
      openFiles(inFolder()),
    ]).toEqual([[], []]);
  });

  test('under atomic: true, a late failure replaces no file, and a success all', async () => {
    saved(inFolder('0'), 'old');
    const start = (...below) =>
      run(range(60), $partition(Number, toFile('atomic'), { sorted }), ...below, { atomic: true });
    expect(await rejection(start(D.$('stop', (send) => send.error(error))))).toBe(error);
    expect(files()).toEqual({ 0: 'old' });
    await start();
    expect(files()).toEqual(split(range(60), 60));
  });

  test('two keys with one file are refused', async () => {
    const make = (key) => toFile()(key, `${key === 20 ? 3 : key}`);
    expect((await rejection(run(range(21), $partition(Number, make, { sorted })))).code).toBe(
      'ERR_SAME_FILE',
    );
  });

  test('the file that is read is refused', async () => {
    const source = new_stream('lines', { file: saved(inFolder('b'), 'a\nb\n') });
    expect((await rejection(run(source, $partition(String, toFile(), { sorted })))).code).toBe(
      'ERR_SAME_FILE',
    );
    expect(files().b).toBe('a\nb\n');
  });

  test('a target may be a $partition', async () => {
    const inner = () => $partition(Number, toFile('atomic'), { sorted });
    await run(
      range(6),
      $partition((n) => n >> 1, inner, { sorted }),
    );
    expect(files()).toEqual(split(range(6), 6));
  });
});

test('a target that is destroyed fails the run', async () => {
  const make = () => {
    const target = D.$((_item) => void target.destroy());
    return target;
  };
  expect(
    (
      await rejection(
        run(
          from(numbers()),
          $partition(() => 0, make),
        ),
      )
    ).code,
  ).toBe('ERR_STREAM_PREMATURE_CLOSE');
});

test.each([
  ['an item without the key', 'city', () => [], 'ERR_BAD_ITEM'],
  ['an object as a key', (item) => item, () => [], 'ERR_BAD_ITEM'],
  ['no target', 'n', () => {}, 'ERR_BAD_ARGUMENT'],
  ['a source as a target', 'n', () => from([]), 'ERR_BAD_ARGUMENT'],
])('%s is an error', async (_name, key, make, code) => {
  expect(await rejection(run([{ n: 1 }], $partition(key, make)))).toMatchObject({
    code,
    message: expect.stringContaining('$partition'),
  });
});

function raise() {
  throw error;
}
