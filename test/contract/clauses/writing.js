const { steady, until } = require('../../support/streams');
const { fill, listen, next, record, words } = require('../tools');

module.exports = ({ make, sink, streams }) => {
  test('is an open Duplex in object mode, with marks of 16', () => {
    const stream = make();
    expect(stream).toBeInstanceOf(streams.Duplex);
    const expected = {
      readable: true,
      writable: true,
      destroyed: false,
      readableFlowing: null,
      readableObjectMode: true,
      writableObjectMode: true,
      readableHighWaterMark: 16,
      writableHighWaterMark: 16,
    };
    for (const [key, value] of Object.entries(expected)) expect([key, stream[key]]).toEqual([key, value]);
    stream.destroy();
  });

  test("write gives true while there is room, and no 'drain' follows", async () => {
    const stream = make().resume();
    const log = record(stream, 'drain');
    expect(words(5).map((word) => stream.write(word))).toEqual([true, true, true, true, true]);
    await next(stream.end(), 'close');
    expect(log).toEqual([]);
  });

  test("write gives false behind a stuck reader, and 'drain' comes when that goes on", async () => {
    const stream = make();
    const reader = stream.pipe(sink({ isStuck: true }));
    let written = 0;
    const lengthsAtDrain = new Set();
    const pour = () => {
      while (written < 10_000) if (!stream.write(String(written++))) return;
      stream.end();
    };
    stream.on('drain', () => (lengthsAtDrain.add(stream.writableLength), pour()));
    pour();
    await until(() => reader.items.length > 0);
    expect(await steady(() => written)).toBeLessThan(5000);
    expect(stream.writableNeedDrain).toBe(true);
    reader.release();
    await next(reader, 'finish');
    expect(reader.items).toEqual(words(10_000));
    expect([...lengthsAtDrain]).toEqual([0]);
  });

  test('keeps what is written in spite of false', async () => {
    const stream = make();
    const reader = stream.pipe(sink());
    fill(stream, words(3000));
    await next(reader, 'finish');
    expect(reader.items).toEqual(words(3000));
  });

  test("write callbacks come once each, after write returns and before 'finish'", async () => {
    const stream = make().resume();
    const log = record(stream, 'finish');
    for (const word of words(40)) stream.write(word, (error) => log.push(error ?? word));
    expect(log).toEqual([]);
    await next(stream.end(), 'close');
    // Node itself may answer a write that had to wait before an earlier one that did not.
    expect([log.pop(), log.sort((a, b) => a - b)]).toEqual(['finish', words(40)]);
  });

  test('can be fed from its write callbacks', async () => {
    const stream = make();
    const items = listen(stream);
    const write = (n) => (n < 50 ? stream.write(String(n), 'utf8', () => write(n + 1)) : stream.end());
    write(0);
    await next(stream, 'close');
    expect(items).toEqual(words(50));
  });

  test('cork holds items until as many uncorks have come', async () => {
    const stream = make();
    const items = listen(stream);
    stream.cork();
    stream.cork();
    const answers = words(16).map((word) => stream.write(word));
    expect(answers.indexOf(false)).toBe(15);
    stream.uncork();
    expect(await steady(() => items.length)).toBe(0);
    expect([stream.writableCorked, stream.writableLength]).toEqual([1, 16]);
    stream.uncork();
    await until(() => items.length === 16);
    expect(items).toEqual(words(16));
    await next(stream.end(), 'close');
  });

  test('end uncorks', async () => {
    const stream = make();
    const items = listen(stream);
    stream.cork();
    await next(fill(stream, words(3)), 'close');
    expect(items).toEqual(words(3));
  });

  test("end(item, callback) gives the stream, sends the item, and calls back just before 'finish'", async () => {
    const stream = make();
    const items = listen(stream);
    const log = record(stream, 'finish');
    expect(stream.end('last', (error) => log.push(error ?? 'callback'))).toBe(stream);
    expect([stream.writable, stream.writableEnded, stream.writableFinished]).toEqual([false, true, false]);
    await next(stream, 'close');
    expect([items, log]).toEqual([['last'], ['callback', 'finish']]);
  });

  test('a few items finish with no reader', async () => {
    const stream = make();
    await next(fill(stream, words(3)), 'finish');
    expect(stream.writableFinished).toBe(true);
    stream.destroy();
  });

  test('a second end does no harm, and one after the finish is told so', async () => {
    const stream = make().resume();
    const log = record(stream, 'finish', 'error');
    await next(stream.end().end(), 'close');
    const error = await new Promise((resolve) => stream.end(resolve));
    expect([error.code, log]).toEqual(['ERR_STREAM_ALREADY_FINISHED', ['finish']]);
  });

  test('a write after end fails its callback and the stream', async () => {
    const stream = make().end();
    const told = new Promise((resolve) => stream.write('late', resolve));
    const error = await next(stream, 'error');
    expect(error.code).toBe('ERR_STREAM_WRITE_AFTER_END');
    expect(await told).toBe(error);
  });

  test('write(null) throws, and the stream goes on', async () => {
    const stream = make();
    const items = listen(stream);
    expect(() => stream.write(null)).toThrow(expect.objectContaining({ code: 'ERR_STREAM_NULL_VALUES' }));
    await next(stream.end('a'), 'close');
    expect(items).toEqual(['a']);
  });
};
