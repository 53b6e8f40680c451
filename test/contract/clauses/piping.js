const { rejection, steady, until } = require('../../support/streams');
const { fill, listen, next, words } = require('../tools');

module.exports = ({ make, sink, source, streams }) => {
  const { pipeline } = streams.promises;

  test("pipe gives the destination, which hears 'pipe', 'unpipe' and 'finish'", async () => {
    const [stream, reader] = [make(), sink()];
    const log = [];
    for (const event of ['pipe', 'unpipe']) reader.on(event, (from) => log.push(from === stream && event));
    expect(stream.pipe(reader)).toBe(reader);
    reader.on('finish', () => log.push('finish'));
    await Promise.all([next(source(100).pipe(stream), 'close'), next(reader, 'close')]);
    expect([reader.items, log]).toEqual([words(100), ['pipe', 'unpipe', 'finish']]);
  });

  test('the slower of two readers holds the source back', async () => {
    const [from, stream] = [source(10_000), make()];
    const [fast, slow] = [sink(), sink({ isStuck: true })].map((reader) => stream.pipe(reader));
    from.pipe(stream);
    await until(() => slow.items.length > 0);
    expect(await steady(() => from.given)).toBeLessThan(5000);
    slow.release();
    await Promise.all([next(fast, 'finish'), next(slow, 'finish')]);
    expect([fast.items, slow.items]).toEqual([words(10_000), words(10_000)]);
  });

  test('unpipe closes nothing, and the next reader goes on at the next item', async () => {
    const [stream, first, second] = [make(), sink(), sink()];
    source(1000).pipe(stream).pipe(first);
    stream.on('data', function leave(item) {
      if (item !== '9') return;
      stream.off('data', leave).unpipe(first);
      stream.pipe(second);
    });
    await next(second, 'finish');
    expect([first.items, second.items]).toEqual([words(10), words(1000).slice(10)]);
    expect([first.writableEnded, first.destroyed]).toEqual([false, false]);
  });

  test('unpipe() takes off all readers, pauses, and leaves no listener on them', async () => {
    const [stream, readers] = [make(), [sink(), sink()]];
    const before = readers[0].eventNames();
    for (const reader of readers) stream.pipe(reader);
    expect(stream.unpipe()).toBe(stream);
    expect([stream.isPaused(), readers[0].eventNames()]).toEqual([true, before]);
    stream.write('a');
    expect(await steady(() => readers[0].items.length + readers[1].items.length)).toBe(0);
    stream.destroy();
  });

  test('a source that is unpiped leaves it open', async () => {
    const [from, stream] = [new streams.PassThrough({ objectMode: true }), make()];
    const items = listen(from.pipe(stream));
    from.write('a');
    await until(() => items.length === 1);
    from.unpipe(stream).end('b');
    await next(stream.end('c'), 'close');
    expect([items, from.read()]).toEqual([['a', 'c'], 'b']);
  });

  test('{ end: false } joins sources one after another', async () => {
    const [stream, reader] = [make(), sink()];
    stream.pipe(reader, { end: false });
    for (const open of [() => source(20), () => source(30).pipe(make())]) {
      const from = open();
      from.pipe(stream, { end: false });
      await next(from, 'end');
    }
    await next(stream.end(), 'close');
    await until(() => reader.items.length === 50);
    expect([reader.items, reader.writableEnded]).toEqual([[...words(20), ...words(30)], false]);
  });

  test('a cork holds what is piped in from one of its kind', async () => {
    const [from, stream] = [make(), make()];
    const items = listen(from.pipe(stream));
    stream.cork();
    fill(from, words(100));
    await until(() => stream.writableLength > 0);
    expect(await steady(() => items.length)).toBe(0);
    stream.uncork();
    await next(stream, 'close');
    expect(items).toEqual(words(100));
  });

  test('a wrapped write sees each item from a foreign source', async () => {
    const stream = make().resume();
    const write = jest.spyOn(stream, 'write');
    await next(source(20).pipe(stream), 'close');
    expect(write.mock.calls.flat()).toEqual(words(20));
  });

  test('stream.pipeline runs through three in a row', async () => {
    const reader = sink();
    await pipeline(source(3000), make(), make(), make(), reader);
    expect(reader.items).toEqual(words(3000));
  });

  test.each([0, 1, 2, 3])('stream.pipeline closes all when member %i fails', async (place) => {
    const members = [source(Infinity), make(), make(), sink({ isStuck: true })];
    const error = new Error('broken');
    const running = rejection(pipeline(...members));
    await until(() => members[3].items.length > 0);
    members[place].destroy(error);
    expect(await running).toBe(error);
    await until(() => members.every((member) => member.closed));
  });

  test('a foreign source that fails under .pipe() leaves it open', async () => {
    const [from, stream] = [new streams.PassThrough({ objectMode: true }), make()];
    const items = listen(from.pipe(stream));
    await next(from.destroy(new Error('broken')), 'error');
    expect(await steady(() => stream.writable)).toBe(true);
    await next(stream.end('a'), 'close');
    expect(items).toEqual(['a']);
  });
};
