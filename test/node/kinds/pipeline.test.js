const fs = require('node:fs');
const { PassThrough, Readable, Transform } = require('node:stream');
const zlib = require('node:zlib');
const D = require('steamduct');
const C = require('steamduct/core');
const {
  collect,
  from,
  numbers,
  openFiles,
  range,
  rejection,
  steady,
  until,
  useFolder,
} = require('../../support/streams');
const {
  $failAt,
  $into,
  event,
  keeper,
  probe,
  saved,
  stuckKeeper,
  textOf,
  thrown,
} = require('../guarantees/tools');

const { new_stream, run } = D;
const inFolder = useFolder();
const line = (...pipeline) => new_stream({ pipeline });
const error = new Error('bad item');

describe.each(
  Object.entries({
    'our stream': (fn) => D.$map(fn),
    'a Transform': (fn) =>
      new Transform({
        objectMode: true,
        transform: (n, _, done) =>
          void Promise.resolve(n)
            .then(fn)
            .then((out) => done(null, out), done),
      }),
    'a web TransformStream': (fn) => new TransformStream({ transform: (n, out) => out.enqueue(fn(n)) }),
    'an async generator function': (fn) =>
      async function* (items) {
        for await (const n of items) yield fn(n);
      },
    'an engine step': (fn) => C.$map(fn),
    'an asynchronous engine step': (fn) => C.$async(async (n, send) => send(fn(n))),
    'a bare step': (fn) => (n, send) => send(fn(n)),
    'an open duct': (fn) => C.pull(C.$pass(), C.$map(fn)),
    'a pipeline': (fn) => line(line(D.$map(fn)), line()),
  }),
)('%s as a member', (_name, member) => {
  const next = () => member((n) => n + 1);

  test('works alone, and at each place', async () => {
    expect(await collect(from(range(700)).pipe(line(next())))).toEqual(range(701).slice(1));
    expect(await collect(from([0, 1]).pipe(line(next(), next(), D.$pass(), next())))).toEqual([3, 4]);
    expect(await collect(from([]).pipe(line(next())))).toEqual([]);
  });

  test('fails the pipeline with its own error, and the source is closed', async () => {
    const source = probe();
    const bad = member((n) => {
      if (n === 3) throw error;
      return n;
    });
    expect(await rejection(run(source.stream.pipe(line(D.$pass(), bad, D.$pass()))))).toBe(error);
    expect(source.closed).toBe(true);
  });

  test('carries an error from above', async () => {
    expect(await rejection(run(probe().stream.pipe(line($failAt(3, error), next()))))).toBe(error);
  });

  test('lets a stop from below reach the source', async () => {
    const [source, items] = [probe(), []];
    await run(source.stream.pipe(line(next())).pipe(D.$take(2)).pipe($into(items)));
    expect([items, source.closed]).toEqual([[1, 2], true]);
  });

  test('holds the source back', async () => {
    const source = probe(100_000);
    const sink = source.stream.pipe(line(next())).pipe(stuckKeeper());
    await until(() => sink.items.length > 0);
    expect(await steady(() => source.taken)).toBeLessThan(20_000);
    sink.destroy();
    await until(() => source.closed);
  });
});

describe.each([
  ['our source', from],
  ['a Readable', Readable.from],
  ['a web ReadableStream', (values) => Readable.toWeb(Readable.from(values))],
  [
    'an async generator function',
    (values) =>
      async function* () {
        yield* values;
      },
  ],
  ['a source duct', (values) => C.pull(values, C.$pass())],
])('%s as a source', (name, source) => {
  test('makes the pipeline a source', async () => {
    const whole = line(source(numbers(3)), D.$map(String));
    expect(D.isa_writable_stream(whole)).toBe(false);
    expect(await collect(whole)).toEqual(['0', '1', '2']);
  });

  test('is closed by an early end', async () => {
    let isClosed = false;
    function* values() {
      try {
        yield* numbers();
      } finally {
        isClosed = true;
      }
    }
    expect(await collect(line(source(values()), D.$take(1)))).toEqual([0]);
    await until(() => isClosed);
  });

  test('is refused after the first place', () => {
    const { code, message } = thrown(() => line(D.$pass(), source(numbers(3))));
    expect([name, code, message]).toEqual([name, 'ERR_BAD_ORDER', expect.stringMatching(/2.*source/)]);
  });
});

test('an empty pipeline passes all', async () => {
  expect(await collect(from([1, 2]).pipe(line()))).toEqual([1, 2]);
});

test('writable-only members are bridged', async () => {
  const [sink, written] = [keeper(), []];
  const web = new WritableStream({
    write: (n) => void written.push(n),
    close: () => void written.push('closed'),
  });
  expect(await collect(from([1, 2]).pipe(line(sink, web, D.$map(String))))).toEqual(['1', '2']);
  expect([sink.items, sink.writableFinished, written]).toEqual([[1, 2], true, [1, 2, 'closed']]);
});

test('the readable side has the mode of the last member', async () => {
  const lasts = [D.$encode(), zlib.createGzip(), D.$split(), new PassThrough({ objectMode: true })];
  const wholes = lasts.map((last) => line(from(['a']), last));
  expect(wholes.map((whole) => whole.readableObjectMode)).toEqual([false, false, true, true]);
  await Promise.all(wholes.map((whole) => run(whole)));
});

test('a source with an encoding still gives strings', async () => {
  expect(await collect(line(new_stream('hex', { file: saved(inFolder('a'), 'ab') })))).toEqual(['6162']);
});

test('files of Node, zlib and web compression mix', async () => {
  const text = range(20_000).join('\n');
  await run(
    line(
      fs.createReadStream(saved(inFolder('a'), text)),
      zlib.createGzip(),
      new DecompressionStream('gzip'),
      fs.createWriteStream(inFolder('b')),
    ),
  );
  expect([textOf(inFolder('b')), openFiles(inFolder())]).toEqual([text, []]);
});

test('an object that meets a byte stream is an error of the chain', async () => {
  expect(await rejection(run(from([{}]), zlib.createGzip()))).toMatchObject({
    code: expect.stringMatching(/ERR_INVALID_ARG_TYPE|ERR_BAD_ITEM/),
  });
});

test('a generator that returns early ends the chain early', async () => {
  const source = probe();
  async function* first(items) {
    for await (const n of items) return yield n;
  }
  expect(await collect(source.stream.pipe(line(first)))).toEqual([0]);
  await until(() => source.closed);
});

test('a foreign member that is destroyed is a premature close', async () => {
  const member = new PassThrough({ objectMode: true });
  const failure = rejection(
    run(
      probe().stream,
      member,
      D.$((n) => void (n === 5 && member.destroy())),
    ),
  );
  expect(await failure).toMatchObject({ code: 'ERR_STREAM_PREMATURE_CLOSE' });
});

test('destroying the pipeline destroys every member', async () => {
  const members = [Readable.from(numbers()), D.$pass(), new PassThrough({ objectMode: true }), keeper()];
  await event(line(...members).destroy(), 'close');
  expect(members.map((member) => member.destroyed)).toEqual([true, true, true, true]);
});

test('an error listener on a member is enough', async () => {
  const bad = $failAt(1, error);
  const whole = line(from([1]), bad, new_stream('devnull'));
  expect(await event(bad, 'error')).toBe(error);
  await until(() => whole.closed);
});

test('the list is not changed, and a later change of it has no effect', async () => {
  const pipeline = [C.$pass(), D.$pass()];
  const whole = new_stream({ pipeline });
  expect(pipeline.splice(0)).toHaveLength(2);
  expect(await collect(from([1]).pipe(whole))).toEqual([1]);
});

test('thousands of members and deep nesting do not overflow the stack', async () => {
  expect(await collect(line(from([1]), ...range(3000).map(() => D.$pass())))).toEqual([1]);
  expect(await collect(from([1]).pipe(range(100).reduce((inner) => line(inner), D.$pass())))).toEqual([1]);
});

test.each([
  [undefined, /undefined/],
  [42, /42/],
  ['out.txt', /out\.txt/],
  [D.$split, /\$split\(/],
  [D.$map, /\$map\(/],
  [(n) => n, /send|\$map/],
  [async (_items) => {}, /async/],
])('the member %p is refused, with its place', (member, hint) => {
  const { code, message } = thrown(() => line(D.$pass(), member));
  expect(code).toMatch(/^ERR_(BAD|ASYNC)/);
  expect(message).toMatch(hint);
});

test('the same stream twice is refused', () => {
  const twice = D.$pass();
  expect(thrown(() => line(twice, D.$pass(), twice)).code).toMatch(/^ERR_BAD/);
});
