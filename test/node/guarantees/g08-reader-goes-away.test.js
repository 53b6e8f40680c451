const { spawn } = require('node:child_process');
const http = require('node:http');
const { Readable } = require('node:stream');
const D = require('steamduct');
const { collect, from, openFiles, range, root, steady, until, useFolder } = require('../../support/streams');
const { stoppableStages } = require('./stages');
const { event, keeper, linesOf, probe, record, saved, stuckKeeper, textOf } = require('./tools');

const { new_stream } = D;
const inFolder = useFolder();
const bigFile = () => saved(inFolder('in'), 'some line\n'.repeat(1_500_000));

const departures = Object.entries({
  'a loop breaks': async (stream) => {
    for await (const item of stream) if (item !== undefined) break;
  },
  'the last stream is destroyed': async (stream) => {
    await event(stream, 'readable');
    stream.destroy();
  },
  'a foreign reader is destroyed': async (stream) => {
    const sink = stream.pipe(stuckKeeper());
    await until(() => sink.items.length > 0);
    sink.destroy();
  },
  'a web reader cancels': async (stream) => {
    const reader = Readable.toWeb(stream).getReader();
    await reader.read();
    await steady(() => stream.readableLength);
    await reader.cancel();
  },
});

describe.each(departures)('when %s', (_way, leave) => {
  test.each(stoppableStages)('the source above %s is closed', async (_name, make) => {
    const source = probe();
    await leave(source.stream.pipe(make()));
    await until(() => source.closed);
    await until(() => source.stream.closed);
    expect(await steady(() => source.taken)).toBeLessThan(100_000);
  });

  test('a file is closed', async () => {
    const source = new_stream('lines', { file: bigFile() });
    await leave(source.pipe(D.$pass()));
    await until(() => source.closed);
    expect(openFiles(inFolder())).toEqual([]);
  });

  test('a second reader still gets all its data', async () => {
    const source = from(range(8000));
    const [items] = await Promise.all([collect(source.pipe(D.$pass())), leave(source.pipe(D.$pass()))]);
    expect(items).toEqual(range(8000));
  });
});

// Node turns a web reader's cancel into an abort, which is a failure.
test.each(departures.slice(0, -1))('when %s a write above still gets all its data', async (_way, leave) => {
  const write = new_stream('write', 'lines', { file: inFolder('out') });
  await leave(from(range(8000)).pipe(write).pipe(D.$pass()));
  await until(() => write.closed);
  expect(textOf(inFolder('out'))).toBe(linesOf(range(8000)));
});

test('a write that is itself the reader of a departed foreign stream gets all its data', async () => {
  const write = from(range(8000)).pipe(new_stream('write', 'lines', { file: inFolder('out') }));
  const sink = write.pipe(stuckKeeper());
  await until(() => sink.items.length > 0);
  sink.destroy();
  await until(() => write.closed);
  expect(textOf(inFolder('out'))).toBe(linesOf(range(8000)));
});

test('a foreign reader that ends itself frees the source', async () => {
  const source = probe();
  const sink = keeper((done, n) => done(void (n === 5 && sink.end())));
  source.stream.pipe(sink.on('error', () => {}));
  await until(() => source.closed);
  expect(sink.items).toEqual(range(6));
});

test('a client that hangs up closes the file', async () => {
  const file = bigFile();
  let source;
  const server = http.createServer((_request, response) => (source = new_stream({ file })).pipe(response));
  await event(server.listen(0, '127.0.0.1'), 'listening');
  try {
    const response = await event(http.get({ host: '127.0.0.1', port: server.address().port }), 'response');
    expect(openFiles(inFolder())).toEqual([file]);
    response.destroy();
    await until(() => source.closed);
    expect(openFiles(inFolder())).toEqual([]);
  } finally {
    server.close();
  }
});

test('a reader that was gone before the pipe frees the source', async () => {
  const [source, sink] = [new_stream({ file: bigFile() }), keeper()];
  await event(sink.destroy(), 'close');
  source.pipe(sink);
  await until(() => source.closed);
  expect(openFiles(inFolder())).toEqual([]);
});

test.each([
  ['ours', () => new_stream()],
  ['foreign', stuckKeeper],
])('unpipe closes nothing, even if that reader (%s) is then destroyed', async (_name, make) => {
  const source = probe(8000);
  const reader = source.stream.pipe(make());
  await until(() => source.taken > 0);
  source.stream.unpipe(reader);
  await steady(() => source.taken);
  expect([reader.destroyed, reader.writableEnded]).toEqual([false, false]);
  await event(reader.destroy(), 'close');
  expect((await collect(source.stream)).at(-1)).toBe(7999);
});

test('iterator({ destroyOnReturn: false }) leaves the chain open', async () => {
  const stream = from(range(5000)).pipe(D.$pass());
  for await (const n of stream.iterator({ destroyOnReturn: false })) if (n === 9) break;
  expect(await collect(stream)).toEqual(range(5000).slice(10));
});

test.each([
  ['$bridge', 'source.pipe(D.$bridge(process.stdout)).pipe(D.$("finish", done))'],
  ['run', 'D.run(source, process.stdout).then(done)'],
])('a closed pipe on stdout is a quiet early end for %s', async (_name, join) => {
  const script = `const D = require('steamduct');
    const source = D.new_stream({ values: (function* () { for (;;) yield 'line\\n'; })() });
    const done = () => console.error('finished');
    ${join};`;
  const child = spawn(process.execPath, ['-e', script], { cwd: root, timeout: 20_000 });
  const stderr = record(child.stderr, 'data');
  child.stdout.once('data', () => child.stdout.destroy());
  expect([await event(child, 'close'), stderr.join('')]).toEqual([0, 'finished\n']);
});
