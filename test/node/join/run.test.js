const { spawn } = require('node:child_process');
const { getEventListeners, once } = require('node:events');
const fs = require('node:fs');
const { PassThrough, Readable } = require('node:stream');
const { createGzip, gzipSync } = require('node:zlib');
const D = require('steamduct');
const C = require('steamduct/core');
const {
  collect,
  from,
  numbers,
  openFiles,
  range,
  rejection,
  runScript,
  until,
  useFolder,
} = require('../../support/streams');
const {
  $failAt,
  $into,
  event,
  keeper,
  linesOf,
  probe,
  saved,
  slowKeeper,
  textOf,
} = require('../guarantees/tools');

const { run } = D;
const inFolder = useFolder();
const error = new Error('bad item');

test('joins members of every sort, and drains the last', async () => {
  const [sink, items] = [slowKeeper(), []];
  await run(
    Readable.from(range(3000)),
    C.$map((n) => n + 1),
    new TransformStream(),
    sink,
    $into(items),
  );
  expect([sink.items, sink.closed]).toEqual([range(3001).slice(1), true]);
  expect(items).toEqual(sink.items);
});

test('a list or a generator may be the first member', async () => {
  for (const source of [[0, 1], numbers(2)]) {
    const items = [];
    await run(source, $into(items));
    expect(items).toEqual([0, 1]);
  }
});

test('a piped chain may be the first member', async () => {
  const [source, items] = [probe(), []];
  await run(source.stream.pipe(D.$map(String)), D.$take(2), $into(items));
  expect([items, source.closed]).toEqual([['0', '1'], true]);
});

test('a piped chain as a later member is refused or joined whole, never cut', async () => {
  const items = [];
  const chain = D.$map((n) => n + 1).pipe(D.$map(String));
  const outcome = await (async () => run(from([1]), chain, $into(items)))().then(
    () => items,
    ({ code }) => code,
  );
  expect([['2'], 'ERR_BAD_ORDER', 'ERR_BAD_ARGUMENT']).toContainEqual(outcome);
});

test('takes a chain that ends in a foreign stream', async () => {
  await run(from(['a']).pipe(fs.createWriteStream(inFolder('a'))));
  expect([textOf(inFolder('a')), openFiles(inFolder())]).toEqual(['a', []]);
});

test('takes nothing from another reader of the stream', async () => {
  const stream = from(range(3000)).pipe(D.$pass());
  const [, items] = await Promise.all([run(stream), collect(stream)]);
  expect(items).toEqual(range(3000));
});

test('may be called twice, and after the end or the failure', async () => {
  const [good, bad] = [from([1]).pipe(D.$pass()), from([1]).pipe($failAt(1, error))];
  expect(await Promise.all([run(good), run(good), rejection(run(bad)), rejection(run(bad))])).toEqual([
    undefined,
    undefined,
    error,
    error,
  ]);
  expect(await Promise.all([run(good), rejection(run(bad))])).toEqual([undefined, error]);
});

test.each([
  [
    'the source',
    () => [fs.createReadStream(inFolder('missing')), fs.createWriteStream(inFolder('out'))],
    'ENOENT',
  ],
  [
    'the sink',
    () => [
      fs.createReadStream(saved(inFolder('in'), Buffer.alloc(1 << 22))),
      fs.createWriteStream('/dev/full'),
    ],
    'ENOSPC',
  ],
])('foreign files are closed when %s fails', async (_name, make, code) => {
  const members = make();
  expect(await rejection(run(...members))).toMatchObject({ code });
  expect([openFiles(inFolder()), members.map((member) => member.closed)]).toEqual([[], [true, true]]);
});

test('a foreign member that has failed before rejects it', async () => {
  const dead = new PassThrough();
  await event(dead.destroy(error), 'error');
  expect(await rejection(run(from(['a']), dead))).toBe(error);
});

test('a writable that has ended before rejects it', async () => {
  const sink = keeper().end();
  await event(sink, 'close');
  expect(await rejection(run(from([1]), sink))).toMatchObject({ code: expect.any(String) });
});

describe('signal', () => {
  test('aborts, with the reason as the cause, and closes all', async () => {
    const [controller, source, sink] = [new AbortController(), probe(), slowKeeper()];
    const failure = rejection(run(source.stream, sink, { signal: controller.signal }));
    await until(() => sink.items.length > 0);
    controller.abort(error);
    expect(await failure).toMatchObject({ name: 'AbortError', code: 'ABORT_ERR', cause: error });
    expect([source.closed, sink.destroyed]).toEqual([true, true]);
  });

  test('aborts a step that never completes', async () => {
    const controller = new AbortController();
    const stuck = D.$async((_item, _send) => controller.abort());
    expect(await rejection(run(from([1]).pipe(stuck), { signal: controller.signal }))).toMatchObject({
      name: 'AbortError',
    });
  });

  test('aborts a write that goes on above an early end', async () => {
    const controller = new AbortController();
    const write = D.new_stream('write', 'lines', { file: inFolder('out') });
    const last = probe().stream.pipe(write).pipe(D.$take(1));
    last.on('end', () => controller.abort());
    expect(await rejection(run(last, { signal: controller.signal }))).toMatchObject({ name: 'AbortError' });
    expect(openFiles(inFolder())).toEqual([]);
  });

  test('that has fired lets no item through', async () => {
    const source = probe();
    await rejection(run(source.stream, { signal: AbortSignal.abort() }));
    expect([source.taken, source.stream.closed]).toEqual([0, true]);
  });

  test('keeps no listener afterwards', async () => {
    const { signal } = new AbortController();
    await run(from([1]), { signal });
    expect(getEventListeners(signal, 'abort')).toEqual([]);
  });
});

test.each([
  ['nothing', () => []],
  ['an unknown setting', () => [from([]), { singal: 1 }]],
  ['a bad signal', () => [from([]), { signal: 1 }]],
  ['a callback, as for stream.pipeline', () => [from([]), D.$pass(), (_error) => {}]],
  ['a list of members', () => [[from([1]), D.$pass()]]],
  ['a path', () => ['in.txt', D.$pass()]],
])('%s is refused', async (_name, make) => {
  await expect(async () => run(...make())).rejects.toMatchObject({
    code: expect.stringMatching(/^ERR_BAD/),
    message: expect.stringMatching(/^run/),
  });
});

test.each([
  ['a bare mapper', () => [[1], (n) => n + 1], /^run, member 2: .*wrap it in \$map/],
  [
    "a write without 'write'",
    () => [[1], D.new_stream({ file: inFolder('out') }).on('error', () => {})],
    /add the hint 'write'/,
  ],
  ['a mapper in $async', () => [[1], D.$async(async (n) => n)], /Call send with each result/],
  ['an object for gzip', () => [[{}], createGzip()], /^Gzip: it takes only strings.*\$as_line/],
  ['gzip data as lines', () => [[gzipSync('a')], D.$split()], /as bytes.*createGunzip\(\), then \$split/],
])('the error for %s says what to write', async (_name, make, message) => {
  await expect(async () => run(...make())).rejects.toMatchObject({ message: expect.stringMatching(message) });
});

test('a child process as a member or a destination points to the duplex kind', async () => {
  const child = spawn('true', { stdio: 'ignore' });
  expect(() => run([1], child)).toThrow('duplex: [child.stdin, child.stdout]');
  expect(() => from([]).pipe(child)).toThrow('duplex: [child.stdin, child.stdout]');
  await once(child, 'close');
});

test('stdout stays open, and many runs leave no listener on it', async () => {
  const result = await runScript(async (D) => {
    for (let n = 0; n < 20; n++) await D.run(D.new_stream({ values: [n] }), D.$as_line(), process.stdout);
    console.log(process.stdout.listenerCount('error'));
  });
  expect(result).toEqual({ stdout: linesOf([...range(20), 0]), stderr: '', status: 0 });
});

test('a failure that nobody awaits ends the process once', async () => {
  const { stdout } = await runScript((D) => {
    process.on('uncaughtException', (error, origin) => console.log(error.code, origin));
    D.run(D.new_stream({ file: '/missing/file' }), D.$split());
  });
  expect(stdout).toBe('ENOENT unhandledRejection\n');
});
