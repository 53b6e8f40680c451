const D = require('steamduct');
const { collect, from, range, steady, until } = require('../../support/streams');
const { stages } = require('./stages');
const { $into, $slow, event, finish, keeper, record, slowKeeper, turn } = require('./tools');

const all = range(3000);
const expectTail = (items) => {
  expect(items.length).toBeGreaterThan(0);
  expect(items).toEqual(all.slice(items[0]));
};

describe.each([['a source', () => undefined], ...stages])('%s', (_name, make) => {
  const start = () => {
    const stage = make();
    return stage ? from(all).pipe(stage) : from(all);
  };

  /** Runs the stream into one of ours, and calls `act` from within that one. */
  async function midway(act) {
    const [stream, items] = [start(), []];
    const watcher = D.$((n) => void (n === 100 && act(stream)));
    await finish(stream.pipe(watcher).pipe($into(items)));
    expect(items).toEqual(all);
  }

  test("shows single items to a 'data' listener beside our stream", async () => {
    const [stream, items] = [start(), []];
    const done = finish(stream.pipe($into(items)));
    const heard = record(stream, 'data');
    await done;
    expect([heard, items]).toEqual([all, all]);
  });

  test("takes a 'data' listener midway", async () => {
    let heard;
    await midway((stream) => (heard = record(stream, 'data')));
    expectTail(heard);
  });

  test('takes a second pipe midway', async () => {
    const [sink, items] = [slowKeeper(), []];
    const ends = [event(sink, 'finish')];
    await midway((stream) => ends.push(finish(stream.pipe($into(items)))) && stream.pipe(sink));
    await Promise.all(ends);
    expectTail(items);
    expectTail(sink.items);
  });

  test('takes for await midway', async () => {
    let items;
    await midway((stream) => (items = collect(stream)));
    expectTail(await items);
  });

  test('loses nothing on unpipe', async () => {
    const [stream, items] = [start(), []];
    const first = D.$((n) => void (items.push(n) === 100 && stream.unpipe(first)));
    stream.pipe(first).resume();
    await until(() => items.length >= 100);
    await steady(() => items.length);
    expect(items.length).toBeLessThan(all.length);
    expect([...items, ...(await collect(stream))]).toEqual(all);
  });

  test("stops at once on pause in a 'data' listener", async () => {
    const [stream, items] = [start(), []];
    stream.on('data', (n) => items.push(n) === 100 && stream.pause());
    await until(() => items.length >= 100);
    expect(await steady(() => items.length)).toBe(100);
    await event(stream.resume(), 'end');
    expect(items).toEqual(all);
  });

  test('gives single items to read(), and the rest to a pipe', async () => {
    const stream = start();
    await event(stream, 'readable');
    const first = stream.read();
    expect([first, ...(await collect(stream.pipe(D.$pass())))]).toEqual(all);
  });
});

test('a stream loses nothing to a loop that a step below starts, at whichever item', async () => {
  for (const moment of range(40)) {
    const [stream, items] = [from(range(700)).pipe(D.$pass()), []];
    let looped;
    await D.run(
      stream.pipe(D.$((n) => void (n === moment && (looped = collect(stream))))).pipe($into(items)),
    );
    await looped;
    expect([moment, items]).toEqual([moment, range(700)]);
  }
});

test('pause holds a stream that is piped to ours, and resume lets it go on', async () => {
  const [stream, items] = [from(all), []];
  const done = finish(stream.pipe($into(items)));
  stream.pause();
  expect(await steady(() => items.length)).toBe(0);
  expect(stream.isPaused()).toBe(true);
  stream.resume();
  await done;
  expect(items).toEqual(all);
});

test('an item given back by unshift comes first', async () => {
  const stream = from(all);
  await event(stream, 'readable');
  stream.unshift(stream.read());
  expect(await collect(stream.pipe(D.$pass()))).toEqual(all);
});

test("a 'data' listener added by once sees one item", async () => {
  const stream = from(all);
  const items = collect(stream.pipe(D.$pass()));
  expect(await event(stream, 'data')).toBe(0);
  expect(await items).toEqual(all);
});

test('readers of different speeds all get everything', async () => {
  const [stream, sink] = [from(all), keeper()];
  const lists = [collect(stream.pipe($slow())), collect(stream.pipe(D.$pass()))];
  await event(stream.pipe(sink), 'finish');
  expect([...(await Promise.all(lists)), sink.items]).toEqual([all, all, all]);
});

test("pipe and unpipe emit 'pipe' and 'unpipe'", () => {
  const [above, below] = [D.new_stream(), D.new_stream()];
  const [piped, unpiped] = [record(below, 'pipe'), record(below, 'unpipe')];
  above.pipe(below);
  above.unpipe();
  expect([...piped, ...unpiped].map((stream) => stream === above)).toEqual([true, true]);
});

describe('{ end: false } and several sources', () => {
  test('sources in turn, with writes between', async () => {
    const target = D.$pass();
    const items = collect(target.pipe($slow()));
    for (const part of [all.slice(0, 2000), all.slice(2000)]) {
      const source = from(part);
      source.pipe(target, { end: false });
      await event(source, 'end');
      target.write('mark');
    }
    target.end();
    expect(await items).toEqual([...all.slice(0, 2000), 'mark', ...all.slice(2000), 'mark']);
  });

  test('sources at once keep their own order', async () => {
    const target = D.$pass();
    const items = collect(target);
    const sources = [from(all), from(all.map(String))];
    for (const source of sources) source.pipe(target, { end: false });
    await Promise.all(sources.map((source) => event(source, 'end')));
    target.end();
    expect((await items).filter((item) => typeof item === 'number')).toEqual(all);
    expect((await items).filter((item) => typeof item === 'string')).toEqual(all.map(String));
  });

  test('what was written while corked stays ahead of what is piped', async () => {
    const target = D.$pass();
    target.cork();
    target.write('first');
    from([1, 2]).pipe(target);
    await turn();
    target.uncork();
    expect(await collect(target)).toEqual(['first', 1, 2]);
  });

  test('the first source to end ends the target, as in Node', async () => {
    const [idle, target] = [D.new_stream(), D.$pass()];
    idle.pipe(target);
    expect(await collect(from([1]).pipe(target))).toEqual([1]);
  });

  test('a source that has ended ends a target that is piped later', async () => {
    const source = from([]);
    await event(source.resume(), 'close');
    expect(await collect(source.pipe(D.$collect()))).toEqual([[]]);
  });
});
