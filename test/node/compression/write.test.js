const fs = require('node:fs');
const { $, $async, $take, new_stream, run } = require('steamduct');
const { stationOf } = require('../../../src/node/shell');
const { collect, from, openFiles, rejection, sleep, until, useFolder } = require('../../support/streams');
const { ALL, eachFormat, linesOf, outcome, textOf } = require('./formats');

const at = useFolder();
const many = linesOf(30_000);
const error = new Error('broken');
const failingAfter = (items) =>
  from(function* () {
    yield* items;
    throw error;
  });
const written = (stream, item) => new Promise((resolve) => stream.write(item, resolve));

afterEach(() => expect(openFiles(at())).toEqual([]));

eachFormat(ALL, (format, { name, unpack }) => {
  const write = (...hints) => new_stream('write', 'lines', format, ...hints, { file: at(name) });
  const content = () => unpack(fs.readFileSync(at(name))).toString();
  const readBack = () => outcome(new_stream('lines', format, { file: at(name) }));

  test.each([[[]], [['atomic']]])(
    'a write with %j compresses, and passes on the very items',
    async (hints) => {
      const items = [{ a: 1 }, ...many];
      const passed = await collect(from(items).pipe(write(...hints)));
      expect(passed.every((item, index) => item === items[index]) && passed.length).toBe(items.length);
      expect(content()).toBe(textOf(['{"a":1}', ...many]));
      expect(fs.statSync(at(name)).size).toBeLessThan(textOf(many).length / 2);
    },
  );

  test('bytes and an encoding are written as without it', async () => {
    await run(['é', Buffer.of(1, 2)], new_stream('write', 'latin1', format, { file: at(name) }));
    expect([...unpack(fs.readFileSync(at(name)))]).toEqual([0xe9, 1, 2]);
  });

  test('no items give a valid file', async () => {
    await run([], write());
    expect(await readBack()).toEqual({ items: [] });
  });

  test('a stop below does not cut the file short', async () => {
    await run(many, write(), $take(1));
    expect(content()).toBe(textOf(many));
  });

  test("a write's callback comes when its item is in the file", async () => {
    const stream = write();
    for (const count of [1, 2, 3]) {
      expect(await written(stream, many[count - 1])).toBeFalsy();
      const snapshot = [fs.readFileSync(at(name))];
      expect((await outcome(new_stream('lines', format, { stream: from(snapshot) }))).items).toEqual(
        many.slice(0, count),
      );
    }
    await run(stream.end());
    expect(content()).toBe(textOf(many.slice(0, 3)));
  });

  test('and with the error if it cannot be', async () => {
    const stream = new_stream('write', format, { file: at('missing', name) });
    const [answer, failure] = await Promise.all([written(stream, 'a'), rejection(run(stream))]);
    expect([answer.code, answer]).toEqual(['ENOENT', failure]);
  });

  test('an item does not wait for the next', async () => {
    const stream = write();
    stream.write('a');
    await until(() => fs.existsSync(at(name)));
    while ((await readBack()).items.length === 0) await sleep(10);
    await run(stream.end());
    expect(content()).toBe('a\n');
  });

  test('after a failure above, the file has the lines so far, and reads as cut', async () => {
    expect(await rejection(run(failingAfter(many), write()))).toBe(error);
    const { items, error: cut } = await readBack();
    expect([items.length, cut.code]).toEqual([many.length, 'ERR_BAD_COMPRESSION']);
  });

  test('a bad item fails the write, after those before it', async () => {
    const failure = await rejection(run(['a\n', 'b\n', {}], new_stream('write', format, { file: at(name) })));
    expect([failure.code, (await readBack()).items]).toEqual(['ERR_BAD_ITEM', ['a', 'b']]);
  });

  test('the old file outlasts a missing source and, if atomic, a failure above or below or an abort', async () => {
    fs.writeFileSync(at(name), 'old');
    await rejection(run(new_stream('lines', { file: at('missing') }), write()));
    await rejection(run(failingAfter(many), write('atomic')));
    const below = $((line, _send) => {
      if (line === many.at(-1)) throw error;
    });
    await rejection(run(many, write('atomic'), below));
    const stop = new AbortController();
    await rejection(
      run(
        many,
        write('atomic'),
        $((_line, _send) => stop.abort()),
        { signal: stop.signal },
      ),
    );
    expect([fs.readdirSync(at()), fs.readFileSync(at(name), 'utf8')]).toEqual([[name], 'old']);
  });

  test('an atomic write waits for slow steps and other writes below', async () => {
    fs.writeFileSync(at(name), 'old');
    const slow = $async(async (_line, _send) => {
      await sleep(150);
      throw error;
    });
    expect(await rejection(run(['a'], write('atomic'), slow))).toBe(error);
    const doomed = () => new_stream('write', 'lines', format, { file: at('missing', name) });
    expect((await rejection(run([], write('atomic'), doomed()))).code).toBe('ENOENT');
    expect((await rejection(run([], new_stream('write', 'atomic', { file: at(name) }), doomed()))).code).toBe(
      'ENOENT',
    );
    expect([fs.readdirSync(at()), fs.readFileSync(at(name), 'utf8')]).toEqual([[name], 'old']);
  });

  test('atomic writes in a row all commit, with run and without', async () => {
    const other = (file, ...hints) => new_stream('write', 'lines', 'atomic', ...hints, { file: at(file) });
    await run(['a'], write('atomic'), other('b'), other('c', format));
    expect([content(), unpack(fs.readFileSync(at('c'))).toString()]).toEqual(['a\n', 'a\n']);
    const chain = from(['b']).pipe(other('b')).pipe(write('atomic')).pipe(other('c', format));
    await new Promise((resolve) => chain.pipe($('finish', resolve)));
    expect([content(), unpack(fs.readFileSync(at('c'))).toString()]).toEqual(['b\n', 'b\n']);
  });

  test('a string that is written with an encoding stands for bytes', async () => {
    await run(new_stream('write', format, { file: at(name) }).end('6162', 'hex'));
    expect(content()).toBe('ab');
  });

  test('one of many targets tells what it holds, and gives the same content', async () => {
    const stream = write();
    let [held, most] = [0, 0];
    stationOf(stream).worker.economize({
      add: (bytes) => (most = Math.max(most, (held += bytes))),
      spares: [],
    });
    stream.write('first');
    await until(() => most > 0 && held === 0);
    await run(many, stream);
    expect([held, (await readBack()).items.join()]).toEqual([0, ['first', ...many].join()]);
  });

  test('only an atomic write may go to the file that is read', async () => {
    await run(['a', 'b'], write());
    const read = () => new_stream('lines', format, { file: at(name) });
    expect((await rejection(run(read(), write()))).code).toBe('ERR_SAME_FILE');
    await run(read(), $take(1), write('atomic'));
    expect(content()).toBe('a\n');
  });
});

eachFormat(['gzip', 'zstd'], (format, { name }) => {
  const append = (...hints) => new_stream('append', 'lines', format, ...hints, { file: at(name) });
  const readBack = () => collect(new_stream('lines', 'decompress', { file: at(name) }));

  test('appends add up', async () => {
    await run([], append());
    await run(['a'], append());
    await run(['b'], append('atomic'));
    await run(['c'], append());
    expect(await readBack()).toEqual(['a', 'b', 'c']);
  });

  test('an append that fails or is destroyed does not spoil the next', async () => {
    await rejection(run(failingAfter(['a']), append()));
    const destroyed = append();
    await written(destroyed, 'b');
    await new Promise((resolve) => destroyed.destroy().on('close', resolve));
    await run(['c'], append());
    expect(await readBack()).toEqual(['a', 'b', 'c']);
  });

  test('two appends at once leave a readable file', async () => {
    const long = linesOf(100_000);
    await run(long, append(), append());
    expect((await readBack()).sort().join()).toBe([...long, ...long].sort().join());
  });
});
