const { steady, until } = require('../../support/streams');
const { fill, listen, next, record, words } = require('../tools');

module.exports = ({ make, source }) => {
  test("gives each item as 'data', then 'end', with 'finish' once and 'close' last", async () => {
    const stream = make();
    const log = record(stream, 'finish', 'end', 'close', 'error');
    stream.on('data', (item) => log.push(item));
    await next(fill(stream, ['a', '', 'b']), 'close');
    expect(log.filter((entry) => entry !== 'finish')).toEqual(['a', '', 'b', 'end', 'close']);
    expect(log.slice(0, -1).filter((entry) => entry === 'finish')).toEqual(['finish']);
    expect([stream.readable, stream.readableEnded, stream.destroyed, stream.closed]).toEqual([
      false,
      true,
      true,
      true,
    ]);
  });

  test('ends with no item', async () => {
    const stream = make();
    const log = record(stream, 'data', 'end', 'close');
    await next(stream.end(), 'close');
    expect(log).toEqual(['end', 'close']);
  });

  test('gives an item without waiting for the next', async () => {
    const stream = make();
    for (const word of words(3)) {
      const coming = next(stream, 'data');
      stream.write(word);
      expect(await coming).toBe(word);
    }
    await next(stream.end(), 'close');
  });

  test('pause holds the very next item and the end, until resume', async () => {
    const stream = make();
    const items = listen(stream);
    const log = record(stream, 'pause', 'resume', 'end');
    stream.on('data', (item) => (item === '4' || item === '99') && stream.pause());
    await next(stream, 'resume');
    fill(stream, words(101));
    for (const count of [5, 100]) {
      await until(() => stream.isPaused());
      expect(await steady(() => items.length)).toBe(count);
      expect(log.at(-1)).toBe('pause');
      stream.resume();
    }
    await next(stream, 'close');
    expect(items).toEqual(words(101));
    expect(log).toEqual(['resume', 'pause', 'resume', 'pause', 'resume', 'end']);
  });

  test("a 'data' listener does not undo an earlier pause", async () => {
    const stream = make().pause();
    const items = listen(stream);
    fill(stream, words(3));
    expect(await steady(() => items.length)).toBe(0);
    await next(stream.resume(), 'close');
    expect(items).toEqual(words(3));
  });

  test('resume with no listener discards all', async () => {
    const stream = make();
    const from = source(3000);
    await next(from.pipe(stream).resume(), 'end');
    expect(from.given).toBe(3000);
  });

  test("'readable' and read give all, and a last 'readable' comes before 'end'", async () => {
    const stream = make();
    const items = [];
    const log = record(stream, 'readable', 'end');
    stream.on('readable', () => {
      for (let item = stream.read(); item !== null; item = stream.read()) items.push(item);
    });
    await next(source(300).pipe(stream), 'close');
    expect(items).toEqual(words(300));
    expect(log.slice(-2)).toEqual(['readable', 'end']);
  });

  test("read gives one item whatever the size, none for 0, and emits it as 'data'", async () => {
    const stream = make();
    stream.on('readable', () => {});
    const items = listen(stream);
    expect(stream.read()).toBe(null);
    fill(stream, words(3));
    await until(() => stream.readableLength === 3);
    expect([stream.read(0), stream.read(2), stream.readableLength, items]).toEqual([null, '0', 2, ['0']]);
    stream.destroy();
  });

  test('read alone, with no listener, gets all', async () => {
    const stream = make();
    const items = [];
    stream.read();
    fill(stream, words(40));
    await until(() => {
      for (let item = stream.read(); item !== null; item = stream.read()) items.push(item);
      return stream.readableEnded;
    });
    expect(items).toEqual(words(40));
  });

  test("flows again when the 'readable' listener goes", async () => {
    const stream = make();
    const listener = () => {};
    stream.on('readable', listener);
    const items = listen(stream);
    fill(stream, words(40));
    await until(() => stream.readableLength > 0);
    expect(items).toEqual([]);
    await next(stream.off('readable', listener), 'close');
    expect(items).toEqual(words(40));
  });

  test('unshift puts an item back in front', async () => {
    const stream = make();
    const items = [];
    stream.once('data', (first) => {
      stream.pause().unshift(`${first} again`);
      stream.on('data', (item) => items.push(item)).resume();
    });
    await next(fill(stream, words(40)), 'close');
    expect(items).toEqual(['0 again', ...words(40).slice(1)]);
  });

  test('unshift after the last read keeps the end back', async () => {
    const stream = make();
    stream.on('readable', () => {});
    await Promise.all([next(stream.end('only'), 'finish'), until(() => stream.readableLength === 1)]);
    stream.unshift(stream.read());
    expect(await steady(() => stream.readableEnded)).toBe(false);
    expect(stream.read()).toBe('only');
    await next(stream, 'end');
  });

  test('push gives items beside those written', async () => {
    const stream = make();
    const items = listen(stream);
    stream.push('pushed');
    await next(stream.end('written'), 'close');
    expect(items).toEqual(['pushed', 'written']);
  });

  test('push(null) ends the readable side', async () => {
    const stream = make();
    const log = record(stream, 'data', 'end', 'error', 'close');
    stream.push('a');
    stream.push(null);
    await next(stream, 'end');
    await next(stream.end(), 'close');
    expect(log).toEqual(['data', 'end', 'close']);
  });
};
