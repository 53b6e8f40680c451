const { once } = require('node:events');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { Duplex, Readable, Writable } = require('node:stream');
const { setImmediate: nextLoop, setTimeout: sleep } = require('node:timers/promises');
const D = require('steamduct');
const C = require('steamduct/core');

const { $merge, new_stream, run } = D;
const range = (count, from = 0) => Array.from({ length: count }, (_, n) => from + n);

/** An endless source that counts what it gave, and notes that it was closed. */
function endless(item) {
  const state = { given: 0, isClosed: false };
  state.source = (function* () {
    try {
      for (;;) yield (state.given++, item);
    } finally {
      state.isClosed = true;
    }
  })();
  return state;
}

test('gives every item of every kind of source, each source in its order', async () => {
  const sources = [
    new_stream({ values: range(2000) }).pipe(D.$pass()),
    Readable.from(range(2000, 2000)),
    ReadableStream.from(range(20, 4000)),
    range(2000, 6000),
    async function* () {
      yield* range(20, 8000);
    },
    C.pull(
      range(2000),
      C.$map((n) => n + 10_000),
    ),
    [],
  ];
  const items = await $merge(...sources).toArray();
  expect(items).toHaveLength(8040);
  [2000, 2000, 20, 2000, 20, 2000].forEach((count, index) => {
    expect(items.filter((n) => Math.floor(n / 2000) === index)).toEqual(range(count, index * 2000));
  });
});

test('of no source is empty, and null travels as NULL', async () => {
  expect(await $merge().toArray()).toEqual([]);
  expect(await $merge([null], $merge([0])).toArray()).toEqual(expect.arrayContaining([D.NULL, 0]));
});

test('ends only when the last source has, and a silent one holds nothing up', async () => {
  const silent = new_stream();
  const seen = [];
  const running = run(
    $merge(silent, range(3)),
    D.$watch((n) => seen.push(n) === 3 && setImmediate(() => silent.end('last'))),
  );
  await running;
  expect(seen).toEqual([0, 1, 2, 'last']);
});

test('does not wait for the writable side of a foreign duplex', async () => {
  const duplex = new Duplex({
    objectMode: true,
    read() {
      this.push(1);
      this.push(null);
    },
    write() {},
  });
  expect(await $merge(duplex).toArray()).toEqual([1]);
});

test.each([
  ['a fast', () => D.$pass()],
  ['a slow', () => D.$async(async (item, send) => send(await nextLoop(item)))],
])('before %s reader, endless sources share the output, and $take closes them', async (_pace, $reader) => {
  const sources = ['a', 'b', 'c'].map(endless);
  const counts = { a: 0, b: 0, c: 0 };
  await run(
    $merge(...sources.map(({ source }) => source)),
    $reader(),
    D.$take(3000),
    D.$watch((item) => counts[item]++),
  );
  for (const count of Object.values(counts)) expect(count).toBeGreaterThan(500);
  expect(sources.map(({ isClosed }) => isClosed)).toEqual([true, true, true]);
});

test('an endless source does not starve one that waits for a timer', async () => {
  const late = async function* () {
    yield await sleep(1, 'late');
  };
  const found = new_stream({ pipeline: [$merge(endless(0).source, late), D.$filter(Boolean), D.$take(1)] });
  expect(await found.toArray()).toEqual(['late']);
});

test('reads only so far ahead of a reader that has stopped, and a signal closes all', async () => {
  const sources = [0, 1].map(endless);
  const stuck = new Writable({ objectMode: true, highWaterMark: 1, write() {} });
  const controller = new AbortController();
  const running = run($merge(...sources.map(({ source }) => source)), stuck, { signal: controller.signal });
  for (let turn = 0; turn < 100; turn++) await nextLoop();
  for (const { given } of sources) expect(given).toBeLessThan(5000);
  controller.abort();
  await expect(running).rejects.toMatchObject({ code: 'ABORT_ERR' });
  expect(sources.map(({ isClosed }) => isClosed)).toEqual([true, true]);
});

test('a failure comes after the items before it, and closes the other sources', async () => {
  const error = new Error('broken');
  const failing = function* () {
    yield* range(700);
    throw error;
  };
  const other = endless('other');
  const foreign = new Readable({ read() {} });
  const seen = [];
  const saving = D.$async(async (item, _send) => seen.push(await item));
  await expect(run($merge(other.source, failing, foreign), saving)).rejects.toBe(error);
  expect(seen.filter(Number.isInteger)).toEqual(range(700));
  expect([other.isClosed, foreign.destroyed]).toEqual([true, true]);
});

test('a generator that is busy is told to stop by its signal', async () => {
  let isClosed = false;
  async function* waiting({ signal }) {
    try {
      yield await sleep(600_000, 'never', { signal });
    } finally {
      isClosed = true;
    }
  }
  const late = async function* () {
    yield await sleep(5, 'late');
  };
  await run($merge(waiting, late), D.$take(1));
  expect(isClosed).toBe(true);
});

test('takes a thousand sources', async () => {
  const items = await $merge(...range(1000).map((n) => [n, n])).toArray();
  expect(items.sort((a, b) => a - b)).toEqual(range(2000).map((n) => n >> 1));
});

test('two failures are one error', async () => {
  const merged = $merge(...['missing-1', 'missing-2'].map((file) => new_stream({ file })));
  const errors = [];
  merged.on('error', (error) => errors.push(error.code)).resume();
  await new Promise((resolve) => merged.on('close', resolve));
  expect(errors).toEqual(['ENOENT']);
});

test('a failure below closes the sources', async () => {
  const sources = [new_stream(), Readable.from(endless(1).source)];
  await expect(
    run(
      $merge(...sources),
      D.$map(() => JSON.parse('')),
    ),
  ).rejects.toThrow('JSON');
  expect(sources.map(({ destroyed }) => destroyed)).toEqual([true, true]);
});

test('destroy() closes the sources', async () => {
  const source = new Readable({ read() {} });
  await once($merge(source).destroy(), 'close');
  expect(source.destroyed).toBe(true);
});

test('a file that is merged is not overwritten by the same chain', async () => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'steamduct-'));
  const file = path.join(folder, 'a.txt');
  fs.writeFileSync(file, 'a\n');
  const running = run($merge(['b'], new_stream('lines', { file })), new_stream('write', 'lines', { file }));
  await expect(running).rejects.toMatchObject({ code: 'ERR_SAME_FILE' });
  expect(fs.readFileSync(file, 'utf8')).toBe('a\n');
  fs.rmSync(folder, { recursive: true });
});

test('refuses what is no source, at the call', () => {
  const readable = Readable.from([]);
  for (const wrong of ['text', 1, null, new Writable(), new WritableStream(), C.$pass(), C.pull(C.$pass())]) {
    expect(() => $merge([1], wrong)).toThrow('source 2 must be a readable stream');
  }
  expect(() => $merge([readable])).toThrow('$merge(...list)');
  expect(() => $merge(readable, readable)).toThrow('source 2 is there twice');
});
