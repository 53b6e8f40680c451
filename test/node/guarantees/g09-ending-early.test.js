const { PassThrough, Readable } = require('node:stream');
const { finished, pipeline } = require('node:stream/promises');
const D = require('steamduct');
const { collect, from, numbers, openFiles, range, until, useFolder } = require('../../support/streams');
const { stoppableStages } = require('./stages');
const { $into, $slow, event, finish, keeper, linesOf, probe, record, saved, textOf } = require('./tools');

const { $, $async, $take, new_stream } = D;
const inFolder = useFolder();
const write = (name, ...hints) => new_stream('write', 'lines', ...hints, { file: inFolder(name) });
const many = range(20_000);

describe.each([
  ['$take', () => $take(3)],
  ['send.end()', () => $((n, send) => (n < 3 ? send(n) : send.end()))],
  ['send(null)', () => $((n, send) => send(n < 3 ? n : null))],
  ['send.end() in $async', () => $async(async (n, send) => (n < 3 ? send(n) : send.end()))],
  ['$take in a pipeline', () => new_stream({ pipeline: [D.$pass(), $take(3), D.$pass()] })],
])('after %s', (_name, stop) => {
  test('the streams below flush and finish, and the source is closed', async () => {
    const source = probe();
    await finish(source.stream.pipe(stop()).pipe(D.$collect()).pipe(write('out')));
    expect([textOf(inFolder('out')), source.closed]).toEqual(['[0,1,2]\n', true]);
  });

  test('stream.pipeline resolves', async () => {
    const [source, sink] = [probe(), keeper()];
    await pipeline(source.stream, D.$pass(), stop(), sink);
    expect([sink.items, source.closed]).toEqual([[0, 1, 2], true]);
  });

  test('a write above gets all its data', async () => {
    const items = [];
    await D.run(from(many).pipe(write('out', 'atomic')).pipe(stop()).pipe($into(items)));
    expect([items, textOf(inFolder('out'))]).toEqual([[0, 1, 2], linesOf(many)]);
  });

  test('a second reader gets all its data', async () => {
    const source = from(many);
    const lists = [collect(source.pipe(stop())), collect(source.pipe(D.$pass()))];
    expect(await Promise.all(lists)).toEqual([[0, 1, 2], many]);
  });

  test('a foreign source is read to its end before stream.pipeline resolves', async () => {
    const [source, sink] = [Readable.from(many), keeper()];
    await pipeline(source, D.$pass(), stop(), sink);
    expect([sink.items, source.readableEnded]).toEqual([[0, 1, 2], true]);
  });

  test('the streams below end while a foreign source is still open', async () => {
    const source = new PassThrough({ objectMode: true });
    range(5).forEach((n) => source.write(n));
    expect(await collect(source.pipe(stop()).pipe(D.$pass()))).toEqual([0, 1, 2]);
    source.end();
  });

  test('a loop over the stream itself ends while a foreign source is still open', async () => {
    const source = new PassThrough({ objectMode: true });
    range(5).forEach((n) => source.write(n));
    expect(await collect(source.pipe(stop()))).toEqual([0, 1, 2]);
  });

  test('a foreign source handed to run is closed', async () => {
    const source = Readable.from(numbers());
    await D.run(source, stop());
    expect(source.destroyed).toBe(true);
  });

  test('a foreign source in the pipeline kind is closed', async () => {
    const source = Readable.from(numbers());
    await finish(new_stream({ pipeline: [source, D.$pass()] }).pipe(stop()));
    expect(source.destroyed).toBe(true);
  });
});

test.each(stoppableStages)('the stop passes %s', async (_name, make) => {
  const source = probe();
  await pipeline(source.stream, make(), $take(3), keeper());
  expect(source.closed).toBe(true);
});

test('a file is closed long before its end', async () => {
  const [file, items] = [saved(inFolder('in'), 'some line\n'.repeat(1_000_000)), []];
  await D.run(new_stream('lines', { file }), $into(items), $take(1));
  expect(items.length).toBeLessThan(300_000);
  expect(openFiles(inFolder())).toEqual([]);
});

test('$take(0) ends a source that never sends', async () => {
  const source = new_stream();
  await D.run(source, $take(0));
  expect(source.readableEnded).toBe(true);
});

test('an async source that is waiting does not hold the end up', async () => {
  async function* values() {
    yield 1;
    await new Promise(() => {});
  }
  const items = [];
  await D.run(from(values()), $take(1), $into(items));
  expect(items).toEqual([1]);
});

test("a 'data' listener above is a second reader", async () => {
  const source = from(many);
  const heard = record(source, 'data');
  await finish(source.pipe($take(3)));
  await until(() => source.readableEnded);
  expect(heard).toEqual(many);
});

test('the source stops when all its readers have', async () => {
  const source = probe();
  const lists = [3, 5000].map((count) => collect(source.stream.pipe($take(count))));
  expect(await Promise.all(lists)).toEqual([range(3), range(5000)]);
  await until(() => source.closed);
});

test('a stop above a write is not undone by a stop below it', async () => {
  await D.run(probe().stream, $take(5000), write('out'), $take(1));
  expect(textOf(inFolder('out'))).toBe(linesOf(range(5000)));
});

test("a $('finish') or devnull above does not keep the source going", async () => {
  const [source, handler] = [probe(), jest.fn()];
  await D.run(source.stream, $('finish', handler), new_stream('devnull'), $take(3));
  expect([source.closed, handler.mock.calls.length]).toEqual([true, 1]);
});

test('stopped streams run their end hooks, and what those send is dropped', async () => {
  const [ran, items] = [[], []];
  const hook = (name, send) => send(name, ran.push(name));
  await D.run(
    probe().stream,
    $('stop', (send) => hook('stop', send)),
    $('null', (item, send) => (item === null ? hook('null', send) : send(item))),
    $((item, send, end) => (end ? setImmediate(() => end(hook('end', send))) : send(item))),
    $async((item, send, end) => (end ? end(hook('async end', send)) : send.done(item))),
    $('last', (_item, send) => hook('last', send)),
    $take(2),
    $into(items),
  );
  expect(ran.sort()).toEqual(['async end', 'end', 'last', 'null', 'stop']);
  expect(items).toEqual([0, 1]);
});

test('stopped streams count as ended', async () => {
  const streams = [probe().stream, $slow(), D.$pass(), $take(3)];
  const closes = streams.map((stream) => event(stream, 'close'));
  const results = Promise.all(streams.map((stream) => finished(stream)));
  await collect(streams.reduce((above, below) => above.pipe(below)));
  await Promise.all([results, ...closes]);
  expect(streams.map((stream) => stream.readableEnded)).toEqual([true, true, true, true]);
});

test('a parser that is cut off raises no error', async () => {
  const source = new_stream();
  source.write('a,b\n1,2\n3,"open');
  expect(await collect(source.pipe(D.$parse_csv()).pipe($take(1)))).toEqual([{ a: '1', b: '2' }]);
});

test('writing by hand to a stream that was stopped is no error', async () => {
  const source = new_stream();
  const errors = record(source, 'error');
  source.write(1);
  await finish(source.pipe($take(1)));
  D.send(source, 2);
  source.write(3);
  D.end(source);
  await until(() => source.closed);
  expect(errors).toEqual([]);
});
