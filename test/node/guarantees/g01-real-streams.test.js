const stream = require('node:stream');
const { finished, pipeline } = require('node:stream/promises');
const zlib = require('node:zlib');
const D = require('steamduct');
const { collect, from, range, rejection, until, useFolder } = require('../../support/streams');
const { stagesAndBridge } = require('./stages');
const { event, keeper, probe, saved } = require('./tools');

const inFolder = useFolder();

describe.each(stagesAndBridge)('%s', (_name, make) => {
  test('is a Duplex in object mode', () => {
    const stage = make();
    expect(stage).toBeInstanceOf(stream.Duplex);
    expect([stage.readableObjectMode, stage.writableObjectMode]).toEqual([true, true]);
  });

  test('works in stream.pipeline between streams of Node', async () => {
    const sink = keeper();
    await pipeline(stream.Readable.from(range(500)), make(), sink);
    expect(sink.items).toEqual(range(500));
  });

  test('works at the end of stream.pipeline, above an async function', async () => {
    expect(await pipeline(from(range(500)), make(), collect)).toEqual(range(500));
  });

  test('works with finished', async () => {
    const stage = from(range(500)).pipe(make());
    await finished(stage.resume());
    expect([stage.readableEnded, stage.writableFinished]).toEqual([true, true]);
  });

  test('works with compose', async () => {
    const composed = stream.compose(make(), make());
    expect(await collect(stream.Readable.from(range(500)).pipe(composed))).toEqual(range(500));
  });

  test('works with Readable.toWeb', async () => {
    expect(await collect(stream.Readable.toWeb(from(range(500)).pipe(make())))).toEqual(range(500));
  });

  test('works with addAbortSignal', async () => {
    const [source, controller] = [probe(), new AbortController()];
    const stage = stream.addAbortSignal(controller.signal, make());
    const failure = rejection(D.run(source.stream.pipe(stage)));
    await until(() => source.taken > 0);
    controller.abort();
    expect(await failure).toMatchObject({ name: 'AbortError' });
    expect(source.closed).toBe(true);
  });
});

test('the helpers of Readable work', async () => {
  const odd = from(range(10)).filter((n) => n % 2);
  expect(await odd.map((n) => n * 2).toArray()).toEqual([2, 6, 10, 14, 18]);
});

test('Readable.from and Writable.toWeb take our streams', async () => {
  const stage = D.new_stream();
  const items = collect(stream.Readable.from(stage));
  await stream.Readable.toWeb(from(range(100))).pipeTo(stream.Writable.toWeb(stage));
  expect(await items).toEqual(range(100));
});

describe('modes', () => {
  const read = (...hints) => D.new_stream(...hints, { file: saved(inFolder('a'), 'abcdefgh') });

  test('byte sources and $encode are in byte mode on their readable side', async () => {
    for (const bytes of [read(), read('utf8'), read('buffer'), from(['a']).pipe(D.$encode())]) {
      expect(bytes.readableObjectMode).toBe(false);
      await D.run(bytes);
    }
  });

  test('all else is in object mode', async () => {
    const write = from([]).pipe(D.new_stream('write', { file: inFolder('b') }));
    for (const items of [read('lines'), write, from([1]), D.new_stream({ text: Buffer.from('a') })]) {
      expect(items.readableObjectMode).toBe(true);
      await D.run(items);
    }
  });

  test('read(n) takes n bytes of a byte source', async () => {
    const [source, parts] = [read(), []];
    source.on('readable', () => {
      for (let part; (part = source.read(3)) !== null;) parts.push(String(part));
    });
    await event(source, 'end');
    expect(parts).toEqual(['abc', 'def', 'gh']);
  });

  test('setEncoding gives whole characters, to our streams too', async () => {
    const source = D.new_stream({ file: saved(inFolder('a'), 'äöü€') }, { highWaterMark: 3 });
    const parts = await collect(source.setEncoding('utf8').pipe(D.$pass()));
    expect(parts.every((part) => typeof part === 'string')).toBe(true);
    expect(parts.join('')).toBe('äöü€');
  });

  test('bytes go through zlib and back', async () => {
    const zipped = read().pipe(zlib.createGzip()).pipe(D.$pass());
    expect(await collect(zipped.pipe(zlib.createGunzip()).pipe(D.$split()))).toEqual(['abcdefgh']);
  });
});
