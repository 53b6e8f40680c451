const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const fc = require('fast-check');
const D = require('steamduct');
const C = require('steamduct/core');
const { coded, gather, thrownBy } = require('../../core/helpers');
const { collect, from, numbers, openFiles, range, rejection } = require('../../support/streams');
const { root, runNode, until, useFolder } = require('../../support/streams');

// Declared first, so that it looks before the folder is removed.
afterEach(() => expect([fs.readdirSync(at()), openFiles(at())]).toEqual([[], []]));
const at = useFolder();

const $sort = (settings) => D.$sort({ memory: 2000, temp_dir: at(), ...settings });
const sorted = (items, settings) => collect(from(items).pipe($sort(settings)));
const scrambled = (count) => range(count).map((n) => (n * 7919) % count);

const text = fc.string({
  unit: fc.constantFrom('\0', '\x01', 'a', 'é', '\ud83d', '\ude00', '\uffff'),
  maxLength: 6,
});
const nearly = (n) => fc.bigInt(-300n, 300n).map((offset) => n + offset);
const number = fc.oneof(
  fc.double({ noNaN: true }),
  fc.constantFrom(0, -0, 1, 1n, 2 ** 70, Infinity, -Infinity, Number.MAX_VALUE),
  ...[2n ** 70n, -(2n ** 70n), 10n ** 400n, -(10n ** 400n)].map(nearly),
);

test.each([
  ['texts', text],
  ['long texts', text.map((end) => `${'x'.repeat(38)}${end}`)],
  ['numbers', number],
  ['dates', fc.date({ noInvalidDate: true })],
  ['lists', fc.tuple(fc.boolean(), fc.array(text, { maxLength: 2 }), number)],
])('%s come out as from the sort in memory', async (_, key) => {
  const property = fc.asyncProperty(
    fc.array(key, { maxLength: 300, size: 'max' }),
    fc.constantFrom('ascending', 'descending'),
    fc.constantFrom(1, 500, 4000, 1e6),
    async (keys, direction, memory) => {
      const pairs = keys.map((key, index) => [key, index]);
      for (const [items, settings] of [
        [keys, { direction }],
        [pairs, { direction, key: 0 }],
      ]) {
        expect(await sorted(items, { ...settings, memory })).toEqual(gather(items, C.$sort(settings)));
      }
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 12 });
});

test.each(['ascending', 'descending'])(
  'a sorter is %s and stable, with keys of any type',
  async (direction) => {
    const settings = { direction, key: (n) => new Map([[0, n % 7]]), sorter: (a, b) => a.get(0) - b.get(0) };
    expect(await sorted(range(3000), settings)).toEqual(gather(range(3000), C.$sort(settings)));
  },
);

test('thousands of runs are merged with two files open at most, which are private', async () => {
  const seen = new Set();
  const timer = setInterval(() => seen.add(openFiles(at()).length), 1);
  const modes = [];
  const look = D.$('first', (item, send) => {
    for (const name of fs.readdirSync(at(), { recursive: true }))
      modes.push(fs.statSync(at(name)).mode & 0o777);
    send(item);
  });
  const items = await collect(
    from(scrambled(5000))
      .pipe($sort({ memory: 1 }))
      .pipe(look),
  ).finally(() => clearInterval(timer));
  expect([items, modes]).toEqual([range(5000), [0o700, 0o600]]);
  expect(Math.max(...seen)).toBeLessThanOrEqual(2);
});

test('items may be larger than the memory', async () => {
  const items = [3, 1, 4, 2, 0].map((n) => `${n}é`.repeat(n * 300_000));
  expect((await sorted(items)).join() === items.toSorted().join()).toBe(true);
});

test('input that fits makes no file', async () => {
  expect(await sorted([2, 1], { temp_dir: at('missing') })).toEqual([1, 2]);
});

test("without 'memory', items keep their identity", async () => {
  const item = { n: 1, method() {} };
  expect((await sorted([item], { key: 'n', memory: undefined }))[0]).toBe(item);
});

describe('stored items', () => {
  // prettier-ignore
  const kept = [
    '\ufeff\ud800', -0, NaN, -Infinity, 5n, D.NULL, { a: undefined, b: [null, { c: 'é' }] }, ['Date', 1],
    JSON.parse('{ "__proto__": 1 }'), Object.assign(Object.create(null), { a: 1 }), new Date(5), /a/gi,
    Buffer.from('abc').subarray(1), new Uint8Array([1]), new Float64Array([0.5, -0]).subarray(1),
    new Map([[[1], new Set([2n])]]), Object.assign([], { 2: 'x' }), 'ab'.match(/b/), new URL('file:///a'),
  ];

  test('stay as they were', async () => {
    const items = await sorted(kept, { key: () => 0, memory: 100 });
    expect(items).toEqual(kept);
    const classOf = (item) => Object.getPrototypeOf(item)?.constructor.name;
    expect(items.map(classOf)).toEqual(kept.map(classOf));
    expect(Object.keys(items[6])).toEqual(['a', 'b']);
  });

  test('stay frozen', async () => {
    const [item] = await sorted([Object.freeze({ a: Object.freeze([1]), b: [] })], { key: 'a' });
    expect([item, item.a, item.b].map(Object.isFrozen)).toEqual([true, true, false]);
  });

  class Row {}
  class Rows extends Array {}
  const ring = {};
  ring.next = ring.previous = ring;
  test.each([
    [new Row(), 'an instance of Row'],
    [{ rows: new Rows() }, 'cannot store'],
    [{ toJSON() {} }, 'the function toJSON'],
    [[Symbol('own')], 'Symbol(own)'],
    [{ [Symbol.iterator]: 1 }, 'hidden properties'],
    [Object.defineProperty({}, 'a', { value: 1 }), 'hidden properties'],
    [Object.assign(new Date(0), { zone: 1 }), 'properties of its own'],
    [new WeakMap(), 'an instance of WeakMap'],
    [ring, 'contains itself'],
  ])('are refused, however short the input, if they would not: %#', async (item, text) => {
    expect(await rejection(sorted([item], { key: () => 0 }))).toEqual(coded('ERR_BAD_ITEM', text));
  });
});

test.each([
  [[1, '2'], 'cannot compare'],
  [[1, NaN], 'no order'],
  [[[1, 'a'], ...range(500).map((n) => [n, n])], 'cannot compare'],
  [range(2).map(() => [1, null]), 'no order'],
])('keys without an order are refused as in memory: %#', async (items, text) => {
  expect(await rejection(D.run(items, $sort()))).toEqual(coded('ERR_BAD_ITEM', text));
});

test.each([[{ memory: 0 }], [{ memory: '64M' }], [{ memory: NaN }], [{ temp_dir: 1 }], [{ key: {} }]])(
  '%j is refused at the call',
  (settings) => expect(thrownBy(() => $sort(settings))).toEqual(coded('ERR_BAD_ARGUMENT', '$sort')),
);

test('a missing folder is named', async () => {
  const error = await rejection(D.run(range(1000), $sort({ temp_dir: at('missing') })));
  expect(error).toEqual(coded('ENOENT', "Give 'temp_dir' a folder that exists"));
});

describe('the files are gone', () => {
  const failure = new Error('failure');
  const failAt = (limit) =>
    D.$map((n) => {
      if (n === limit) throw failure;
      return n;
    });

  test('after an early end', async () => {
    const seen = [];
    await D.run(scrambled(3000), $sort(), D.$take(2), D.$watch(seen.push.bind(seen)));
    expect(seen).toEqual([0, 1]);
  });

  test('after a failure above, below or in the sorter', async () => {
    await expect(D.run(numbers(), failAt(3000), $sort())).rejects.toBe(failure);
    await expect(D.run(scrambled(3000), $sort(), failAt(5))).rejects.toBe(failure);
    const sorter = (a, b) => {
      if (Math.abs(a - b) > 100) throw failure;
      return a - b;
    };
    await expect(D.run(range(3000), $sort({ sorter }))).rejects.toBe(failure);
  });

  test('after an abort', async () => {
    const controller = new AbortController();
    const outcome = rejection(D.run(numbers(), $sort(), { signal: controller.signal }));
    await until(() => openFiles(at()).length > 0);
    controller.abort();
    expect((await outcome).name).toBe('AbortError');
  });

  test.each(['SIGINT', 'SIGTERM', 'SIGHUP'])('after %s, which still ends the process', async (signal) => {
    const script = `
      const { run, $sort } = require('steamduct');
      run(function* () { for (;;) yield 1; }, $sort({ memory: 1000, temp_dir: process.argv[1] }));`;
    const child = spawn(process.execPath, ['-e', script, at()], { cwd: root, timeout: 20_000 });
    const exited = once(child, 'exit');
    await until(() => fs.readdirSync(at()).length > 0);
    child.kill(signal);
    expect(await exited).toEqual([null, signal]);
  });
});

test('input larger than the heap is sorted', async () => {
  const script = `
    const { run, $sort, $reduce, $watch } = require('steamduct');
    function* lines() { for (let n = 0; n < 8000; n++) yield String((n * 7919) % 8000).padStart(4).padEnd(1e4); }
    const count = (count, line) => count + (Number(line) === count);
    run(lines, $sort({ memory: 4e6, temp_dir: process.argv[1] }), $reduce(count, 0), $watch(console.log));`;
  expect((await runNode(['--max-old-space-size=40', '-e', script, at()])).stdout).toBe('8000\n');
});

test('rows of a table with a column such as 2024 are stored, and keep the order of their columns', async () => {
  const lines = range(3000).map((n) => `${String(n).padStart(4, '0')},x,y\n`);
  const source = D.new_stream({ values: ['id,2024,2023\n', ...lines.toReversed()] });
  const sorted = source
    .pipe(D.$parse_csv())
    .pipe(D.$sort({ key: 'id', memory: 20_000 }))
    .pipe(D.$as_csv());
  expect(await sorted.toArray()).toEqual(['id,2024,2023\n', ...lines]);
});
