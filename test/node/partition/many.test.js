// Among many targets, items go through the steps without turns, and the writes are put off and gathered.
const fs = require('node:fs');
const { gunzipSync } = require('node:zlib');
const D = require('steamduct');
const { openFiles, range, rejection, until, useFolder } = require('../../support/streams');
const { $failAt, linesOf } = require('../guarantees/tools');

const { $, $filter, $map, $partition, $spread, $take, new_stream, run } = D;
const inFolder = useFolder();
const KEYS = 100;
const error = new Error('bad');
const keyOf = (n) => n % KEYS;
const itemsOf = (key, count) => range(count).filter((n) => keyOf(n) === key);

describe.each([[[]], [['gzip']]])('with the hints %j', (hints) => {
  const $split_by = (steps = () => []) =>
    $partition(keyOf, (key, name) => [
      ...steps(key),
      new_stream('write', 'lines', ...hints, { file: inFolder(name) }),
    ]);
  const textOf = (key) =>
    String((hints.length > 0 ? gunzipSync : Buffer.from)(fs.readFileSync(inFolder(`${key}`))));
  const texts = () => range(KEYS).map(textOf);
  const expected = (count, change = (items) => items) =>
    range(KEYS).map((key) => linesOf(change(itemsOf(key, count))));

  test.each([
    ['no step', () => [], undefined],
    [
      'a filter and a map',
      () => [$filter((n) => n % 3), $map((n) => -n)],
      (ns) => ns.filter((n) => n % 3).map((n) => -n),
    ],
    ['an early end', () => [$take(70)], (ns) => ns.slice(0, 70)],
    [
      'a step that pauses in its output',
      () => [$map((n) => Array(n % 997 ? 1 : 1500).fill(n)), $spread()],
      (ns) => ns.flatMap((n) => Array(n % 997 ? 1 : 1500).fill(n)),
    ],
  ])('each file gets its items in order, behind %s', async (_name, steps, change) => {
    await run(range(10_000), $split_by(steps));
    expect(texts()).toEqual(expected(10_000, change));
  });

  test('all before a failure above is written', async () => {
    const before = openFiles();
    expect(await rejection(run(range(10_000), $failAt(9000, error), $split_by()))).toBe(error);
    if (hints.length === 0) expect(texts()).toEqual(expected(9000));
    expect(openFiles()).toEqual(before);
  });

  test('an item that cannot be written fails the run', async () => {
    const steps = () => [$map((n) => (n === 9007 ? new Map() : n))];
    expect((await rejection(run(range(10_000), $split_by(steps)))).code).toBe('ERR_BAD_ITEM');
    if (hints.length === 0) expect(textOf(7)).toBe(linesOf(itemsOf(7, 9007)));
  });
});

const toFile = (name) => new_stream('write', 'lines', { file: inFolder(name) });
const read = (key) => (fs.existsSync(inFolder(`${key}`)) ? fs.readFileSync(inFolder(`${key}`), 'utf8') : '');

test('a target writes what its step sent before it threw', async () => {
  const step = () =>
    $((n, send) => {
      send(n);
      if (n === 9007) throw error;
    });
  const failure = await rejection(
    run(
      range(10_000),
      $partition(keyOf, (_key, name) => [step(), toFile(name)]),
    ),
  );
  expect([failure, read(7)]).toEqual([error, linesOf(itemsOf(7, 9008))]);
});

test('two keys with one file are refused, also when the later one opens it first', async () => {
  const { lstat } = fs;
  const slowly = jest.spyOn(fs, 'lstat').mockImplementation((...args) => setTimeout(lstat, 100, ...args));
  const make = (key) => toFile(`${key === 20 ? 3 : key}`);
  async function* keys() {
    yield* range(16);
    await until(() => slowly.mock.calls.length > 0);
    yield 20;
  }
  const failure = await rejection(run(keys, $partition(Number, make))).finally(() => slowly.mockRestore());
  expect(failure.code).toBe('ERR_SAME_FILE');
});

test('all is written while the source is idle', async () => {
  const source = new_stream();
  const running = run(
    source,
    $partition(keyOf, (_key, name) => toFile(name)),
  );
  for (const n of range(10_000)) source.write(n);
  const expected = range(KEYS).map((key) => linesOf(itemsOf(key, 10_000)));
  await until(() => expected.every((text, key) => read(key).length === text.length));
  expect(range(KEYS).map(read)).toEqual(expected);
  source.end();
  await running;
});

test('a listener that comes to a target in the middle misses nothing from then on', async () => {
  const [steps, seen] = [new Map(), []];
  const make = (key, name) => [
    steps
      .set(
        key,
        $map((n) => n),
      )
      .get(key),
    toFile(name),
  ];
  const listen = (n) => void (n === 9000 && steps.get(7).on('data', (item) => seen.push(item)));
  await run(range(20_000), D.$watch(listen), $partition(keyOf, make));
  expect(seen.slice(-110)).toEqual(itemsOf(7, 20_000).slice(-110));
  expect(read(7)).toBe(linesOf(itemsOf(7, 20_000)));
});
