const D = require('steamduct');
const { collect, from, range, rejection, runScript } = require('../../support/streams');
const { $failAt, $into, probe, thrown } = require('../guarantees/tools');

const { $through, run } = D;
const error = new Error('bad item');
const through = (items, ...args) => collect(from(items).pipe($through(...args)));
const same = (item, _encoding, done) => done(null, item);

test('this.push and the callback both send, now or later', async () => {
  function twice(n, _encoding, done) {
    this.push(n);
    setImmediate(done, null, -n);
  }
  expect(await through([1, 2], twice)).toEqual([1, -1, 2, -2]);
});

test.each([[[]], [[1, 2]]])('flush runs after %j, and shares this', async (items) => {
  function count(_item, _encoding, done) {
    this.count = (this.count ?? 0) + 1;
    done();
  }
  function flush(done) {
    this.push(this.count ?? 0);
    setImmediate(done, null, 'last');
  }
  expect(await through(items, count, flush)).toEqual([items.length, 'last']);
});

test('this.push(null) ends the chain early', async () => {
  const source = probe();
  const stage = $through(function (n, _encoding, done) {
    this.push(n < 2 ? n : null);
    done();
  });
  const items = [];
  await run(source.stream, stage, $into(items));
  expect([items, source.closed]).toEqual([[0, 1], true]);
});

test.each([
  ['the callback', (_stream, done) => done(error)],
  [
    'a throw',
    () => {
      throw error;
    },
  ],
  ["emit('error')", (stream) => stream.emit('error', error)],
  ['destroy', (stream) => stream.destroy(error)],
  ['a rejection', () => Promise.reject(error)],
])('an error by %s fails the chain after the earlier items', async (_name, fail) => {
  const [source, items] = [probe(), []];
  const stage = $through(function (n, _encoding, done) {
    return n === 2 ? fail(this, done) : done(null, n);
  });
  expect(await rejection(run(source.stream, stage, $into(items)))).toBe(error);
  expect([items, source.closed]).toEqual([[0, 1], true]);
});

test('a throw that follows a late callback fails the chain too', async () => {
  const stage = $through((n, _encoding, done) => (n === 2 ? JSON.parse('{') : setImmediate(done)));
  expect(await rejection(run(from(range(9)), stage))).toMatchObject({ name: 'SyntaxError' });
});

test.each([
  [(done) => done(error)],
  [
    () => {
      throw error;
    },
  ],
])('a flush that fails as %s fails the chain', async (flush) => {
  expect(await rejection(through([1], same, flush))).toBe(error);
});

test('flush does not run after a failure, and does after an early end', async () => {
  const flush = jest.fn((done) => done());
  await rejection(run(from([1]), $failAt(1, error), $through(same, flush)));
  expect(flush).not.toHaveBeenCalled();
  await run(probe().stream, $through(same, flush), D.$take(1));
  expect(flush).toHaveBeenCalledTimes(1);
});

test.each([[[]], [[{ objectMode: true }, same]], [[same, 42]], [[(_item, _done) => {}]]])(
  '$through(...%p) is refused',
  (args) => {
    expect(thrown(() => $through(...args))).toMatchObject({
      code: expect.stringMatching(/^ERR_BAD/),
      message: expect.stringMatching(/^\$through/),
    });
  },
);

test.each(['through2', 'mississippi'])('%s loads on first use', async (name) => {
  const { stdout } = await runScript(async (D, name) => {
    const report = () => console.log(require.resolve(name) in require.cache);
    await D.run(
      D.new_stream('lines', { file: 'package.json' }),
      D.$tap(D.$pass()),
      D.$select(() => ({ key: D.PASS })),
    );
    report();
    if (name === 'through2') D.$through((item, _encoding, done) => done(null, item));
    else await new Promise((resolve) => D.on_finish(require('node:stream').Readable.from([]), resolve));
    report();
  }, name);
  expect(stdout).toBe('false\ntrue\n');
});
