const { EventEmitter } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const stream = require('node:stream');
const { inspect } = require('node:util');
const D = require('steamduct');
const {
  collect,
  from,
  openFiles,
  range,
  runScript,
  steady,
  until,
  useFolder,
} = require('../../support/streams');
const { $failAt, event, keeper, linesOf, probe, textOf, thrown, turn } = require('../guarantees/tools');

const { new_stream, on_finish, run, tap } = D;
const inFolder = useFolder();
const error = new Error('bad item');

describe('on_finish', () => {
  const finished = (given) => new Promise((resolve) => on_finish(given, (...args) => resolve(args)));

  test.each([
    ['our write', (file) => new_stream('write', { file })],
    ["Node's write", (file) => fs.createWriteStream(file)],
  ])('waits until the file of %s is closed', async (_name, make) => {
    expect(
      await finished(
        from(range(5000))
          .pipe(D.$as_line())
          .pipe(make(inFolder('a'))),
      ),
    ).toEqual([]);
    expect([textOf(inFolder('a')), openFiles(inFolder())]).toEqual([linesOf(range(5000)), []]);
  });

  describe.each([
    ['our step', () => from(range(5000)).pipe(D.$pass())],
    ['a Readable', () => stream.Readable.from(range(5000))],
    ['a Transform', () => from(range(5000)).pipe(new stream.PassThrough({ objectMode: true }))],
  ])('with %s', (_name, make) => {
    test('drains it, and may come after its end', async () => {
      const given = make();
      await finished(given);
      expect(given.readableEnded).toBe(true);
      expect(await finished(given)).toEqual([]);
    });

    test('takes nothing from its reader', async () => {
      const given = make();
      const [, items] = await Promise.all([finished(given), collect(given)]);
      expect(items).toEqual(range(5000));
    });

    test('is not called after a failure, which a listener on the stream hears', async () => {
      const [given, handler] = [make(), jest.fn()];
      on_finish(given, handler);
      expect(await event(given.destroy(error), 'error')).toBe(error);
      expect(await steady(() => handler.mock.calls.length)).toBe(0);
    });
  });

  test('does not end a writable', async () => {
    const [sink, handler] = [keeper(), jest.fn()];
    on_finish(sink, handler);
    await steady(() => sink.writableEnded);
    expect([sink.writableEnded, handler.mock.calls]).toEqual([false, []]);
    sink.end();
    await until(() => handler.mock.calls.length === 1);
  });

  test('does not keep a source going whose reader has had enough', async () => {
    const source = probe();
    await Promise.all([finished(source.stream), run(source.stream.pipe(D.$take(1)))]);
    expect(source.closed).toBe(true);
  });

  test.each(['ours', 'foreign'])('does not swallow an error that nobody hears (%s)', async (sort) => {
    const { stdout } = await runScript((D, sort) => {
      process.on('uncaughtException', (error) => console.log(error.code));
      const file = '/missing/file';
      D.on_finish(sort === 'ours' ? D.new_stream({ file }) : require('node:fs').createReadStream(file), () =>
        console.log('finished'),
      );
    }, sort);
    expect(stdout).toBe('ENOENT\n');
  });
});

describe('tap', () => {
  const tapped = (...args) => new Promise((resolve) => tap(...args, (...result) => resolve(result)));

  test.each([[from], [stream.Readable.from]])('collects all of %p', async (make) => {
    expect(await tapped(make(range(3000)))).toEqual([null, range(3000)]);
    expect(await tapped(make([]))).toEqual([null, []]);
  });

  test('thins as $sample does', async () => {
    const options = { seed: 7, headers: true };
    const sample = await collect(from(range(200)).pipe(D.$sample(0.2, options)));
    expect(await tapped(from(range(200)), 0.2, options)).toEqual([null, sample]);
    expect(await tapped(from(range(200)), 0)).toEqual([null, []]);
    expect(await tapped(from(range(200)), options)).toEqual([null, range(200)]);
  });

  test('calls back once with an error', async () => {
    const callback = jest.fn();
    tap(from(range(9)).pipe($failAt(5, error)), callback);
    await until(() => callback.mock.calls.length > 0);
    await turn();
    expect(callback.mock.calls.map(([first]) => first)).toEqual([error]);
  });

  test('a callback that throws is not called again', async () => {
    const { stdout } = await runScript((D) => {
      process.on('uncaughtException', (error) => console.log(error.name));
      D.tap(D.new_stream({ values: [1] }), () => JSON.parse(console.log('called')));
    });
    expect(stdout).toBe('called\nSyntaxError\n');
  });
});

describe('describe', () => {
  test('gives one row for each stream, from the source on', async () => {
    const last = from(range(10))
      .pipe(D.$filter((n) => n < 4))
      .pipe(D.$(function watcher(_n) {}));
    await run(last);
    expect(D.describe(last)).toEqual([
      { name: expect.stringContaining('values'), received: 0, sent: 10, waiting: 0 },
      { name: expect.stringContaining('$filter'), received: 10, sent: 4, waiting: 0 },
      { name: expect.stringContaining('watcher'), received: 4, sent: 4, waiting: 0 },
    ]);
  });

  test('accounts for every item of a chain that waits', async () => {
    const source = probe();
    const last = source.stream.pipe(D.$pass()).pipe(D.$pass());
    await until(() => source.taken > 0);
    const taken = await steady(() => source.taken);
    const rows = D.describe(last);
    expect(rows.reduce((sum, { waiting }) => sum + waiting, 0)).toBe(taken);
    expect(rows.map(({ received }) => received).slice(1)).toEqual(rows.map(({ sent }) => sent).slice(0, -1));
    last.destroy();
  });

  test('still shows the whole chain after a failure', async () => {
    const last = from(range(10)).pipe($failAt(5, error)).pipe(new_stream('devnull'));
    await event(last, 'error');
    expect(D.describe(last)).toHaveLength(3);
  });

  test('names the file, and leaves other branches out', async () => {
    const source = new_stream('lines', { file: __filename });
    const branches = [source.pipe(D.$pass()), source.pipe(D.$drop())];
    expect(D.describe(branches[0]).map(({ name }) => name)).toEqual([
      expect.stringContaining(__filename),
      '$pass',
    ]);
    await Promise.all(branches.map((branch) => run(branch)));
  });

  test('util.inspect of a stream is one line', () => {
    const streams = [
      D.$pass(),
      new_stream({ text: 'a\nb' }),
      new_stream({ pipeline: [D.$pass(), D.$split()] }),
      D.$tap(D.$pass()),
    ];
    for (const given of streams) expect(inspect(given)).toMatch(/^.{1,200}$/);
    expect(inspect(streams[0])).toContain('$pass');
  });
});

test.each([
  ['on_finish', () => [42, () => {}]],
  ['on_finish', () => [D.$pass()]],
  ['tap', () => [from([])]],
  ['tap', () => [42, () => {}]],
  ['tap', () => [keeper(), () => {}]],
  ['tap', () => [from([]), 2, () => {}]],
  ['describe', () => [42]],
])('%s refuses %s', (name, make) => {
  const { code, message } = thrown(() => D[name](...make()));
  expect([code, message.split(':')[0]]).toEqual([expect.stringMatching(/^ERR_BAD/), name]);
});

test.each([
  ['our step', () => D.$pass(), true, true],
  ['our source', () => from([]), true, false],
  ['a Readable', () => stream.Readable.from([]), true, false],
  ['a Writable', keeper, false, true],
  ['a stream that has closed', () => new stream.PassThrough().destroy(), true, true],
  ['an HTTP response', () => new http.ServerResponse({ method: 'GET' }), false, true],
  ["readable-stream's Writable", () => new (require('readable-stream').Writable)(), false, true],
  ["streamx's Readable", () => new (require('streamx').Readable)(), true, false],
  ["streamx's Writable", () => new (require('streamx').Writable)(), false, true],
  ['a Minipass', () => new (require('minipass').Minipass)(), true, true],
  ['an EventEmitter', () => new EventEmitter(), false, false],
  ['a web stream', () => new TransformStream(), false, false],
  ['an object with pipe alone', () => ({ pipe() {} }), false, false],
  ['null', () => null, false, false],
  ['a string', () => 'text', false, false],
])('the isa_ tests judge %s', (_name, make, readable, writable) => {
  const tests = [D.isa_stream, D.isa_readable_stream, D.isa_writable_stream, D.isa_duplex_stream];
  expect(tests.map((isa) => isa(make()))).toEqual([
    readable || writable,
    readable,
    writable,
    readable && writable,
  ]);
});
