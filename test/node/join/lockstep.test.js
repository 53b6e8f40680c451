const { Readable } = require('node:stream');
const D = require('steamduct');
const {
  collect,
  from,
  numbers,
  openFiles,
  range,
  rejection,
  steady,
  until,
  useFolder,
} = require('../../support/streams');
const {
  $failAt,
  $into,
  $slow,
  finish,
  keeper,
  probe,
  saved,
  stuckKeeper,
  thrown,
} = require('../guarantees/tools');

const { $lockstep, new_stream, run } = D;
const inFolder = useFolder();
const error = new Error('bad item');
const pairs = (mine, theirs, settings) => collect(from(mine).pipe($lockstep(from(theirs), settings)));

test.each([
  ['ours', from],
  ['slow', (values) => from(values).pipe($slow())],
  ['foreign', Readable.from],
])('pairs items with those of a stream that is %s', async (_name, make) => {
  const other = make(range(3000).map(String));
  expect(await collect(from(range(3000)).pipe($lockstep(other)))).toEqual(
    range(3000).map((n) => [n, String(n)]),
  );
});

test('two empty streams give nothing', async () => expect(await pairs([], [])).toEqual([]));

describe.each([
  [
    [1, 2],
    ['a'],
    (gap) => [
      [1, 'a'],
      [2, gap],
    ],
  ],
  [
    [1],
    ['a', 'b'],
    (gap) => [
      [1, 'a'],
      [gap, 'b'],
    ],
  ],
  [[], ['a'], (gap) => [[gap, 'a']]],
])('%j beside %j', (mine, theirs, padded) => {
  test('is an error after the whole pairs, and points to fallback', async () => {
    const items = [];
    const failure = await rejection(run(from(mine), $lockstep(from(theirs)), $into(items)));
    expect(failure).toMatchObject({
      code: 'ERR_UNEQUAL_LENGTH',
      message: expect.stringContaining('fallback'),
    });
    expect(items).toEqual(padded().slice(0, -1));
  });

  test.each([[null], [0], ['']])('is padded with the fallback %p', async (fallback) => {
    expect(await pairs(mine, theirs, { fallback })).toEqual(padded(fallback));
  });
});

test.each(['mine', 'theirs', 'both'])('G4: the faster side is held back: %s', async (side) => {
  const [mine, theirs] = [probe(100_000), probe(100_000)];
  const stage = $lockstep(side === 'mine' ? new_stream() : theirs.stream);
  if (side !== 'theirs') mine.stream.pipe(stage);
  const sink = stage.pipe(stuckKeeper());
  await until(() => mine.taken + theirs.taken > 0 || side === 'theirs');
  expect(await steady(() => mine.taken + theirs.taken)).toBeLessThan(10_000);
  sink.destroy();
});

test("G6: 'finish' waits until the other side's file is closed", async () => {
  const other = new_stream('lines', { file: saved(inFolder('a'), 'a\n'.repeat(2_000_000)) });
  await finish(probe().stream.pipe($lockstep(other)).pipe(D.$take(1)));
  expect(openFiles(inFolder())).toEqual([]);
});

test.each(['mine', 'theirs', 'below'])('G7: a failure (%s) closes both sources', async (side) => {
  const sources = { mine: probe(), theirs: probe() };
  const chain = (name) => sources[name].stream.pipe($failAt(name === side && 5, error));
  const below = D.$(([n]) => {
    if (side === 'below' && n === 5) throw error;
  });
  expect(
    await rejection(
      run(
        chain('mine')
          .pipe($lockstep(chain('theirs')))
          .pipe(below),
      ),
    ),
  ).toBe(error);
  expect([sources.mine.closed, sources.theirs.closed]).toEqual([true, true]);
});

test('G7: a failure of the other side surfaces while this side is idle', async () => {
  const other = new_stream({ file: inFolder('missing') });
  expect(await rejection(run(new_stream(), $lockstep(other)))).toMatchObject({ code: 'ENOENT' });
});

test('G9: an early end closes both sources, and is no error of length', async () => {
  const [mine, theirs] = [probe(), Readable.from(numbers())];
  await run(mine.stream, $lockstep(theirs), D.$take(2));
  expect([mine.closed, theirs.destroyed]).toEqual([true, true]);
  expect(
    await collect(
      from(range(9))
        .pipe($lockstep(from(range(5))))
        .pipe(D.$take(1)),
    ),
  ).toEqual([[0, 0]]);
});

test('two branches of one source can be paired', async () => {
  const source = from(range(10_000));
  const items = await collect(source.pipe(D.$pass()).pipe($lockstep(source.pipe($slow()))));
  expect(items).toEqual(range(10_000).map((n) => [n, n]));
});

test('a stream can be paired with itself', async () => {
  const source = from(range(3000));
  expect(await collect(source.pipe($lockstep(source)))).toEqual(range(3000).map((n) => [n, n]));
});

test.each([[() => []], [() => [42]], [() => [keeper()]], [() => [from([]), { falback: 0 }]]])(
  '%s is refused',
  (make) => {
    expect(thrown(() => $lockstep(...make()))).toMatchObject({
      code: expect.stringMatching(/^ERR_BAD/),
      message: expect.stringMatching(/^\$lockstep/),
    });
  },
);
