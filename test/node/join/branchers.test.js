const { PassThrough } = require('node:stream');
const { pipeline } = require('node:stream/promises');
const D = require('steamduct');
const { collect, from, range, rejection, steady, until } = require('../../support/streams');
const {
  $failAt,
  $into,

  finish,
  gate,
  keeper,
  probe,
  record,
  slowKeeper,
  stuckKeeper,
} = require('../guarantees/tools');

const { $select, $tap, PASS, new_stream, run } = D;
const error = new Error('bad branch');
const line = (...members) => new_stream({ pipeline: members });
const both = () => ({ key: [PASS, 0] });
const silently = (sink) => line(sink, D.$drop());

// Each passes its items on, and writes them to `sink` on a branch.
describe.each([
  ['$bridge', (sink) => D.$bridge(sink)],
  ['$tap to a Writable', (sink) => $tap(sink)],
  ['$tap to a pipeline', (sink) => $tap(line(D.$pass(), sink))],
  [
    '$tap to the head of a chain',
    (sink) => {
      const head = D.$pass();
      head.pipe(D.$bridge(sink));
      return $tap(head);
    },
  ],
  ['$tap in a $tap', (sink) => $tap($tap(sink))],
  ['$select', (sink) => $select(both, [silently(sink)])],
  [
    '$select with a foreign member',
    (sink) => $select(both, [line(new PassThrough({ objectMode: true }), silently(sink))]),
  ],
  ['$select in a $select', (sink) => $select(both, [$select(() => ({ key: 0 }), [silently(sink)])])],
])('%s', (_name, branch) => {
  test('G4: a stuck branch holds the source back', async () => {
    const [source, sink] = [probe(20_000), stuckKeeper()];
    const done = run(source.stream, branch(sink));
    await until(() => sink.items.length > 0);
    expect(await steady(() => source.taken)).toBeLessThan(10_000);
    sink.open();
    await done;
    expect(sink.items).toEqual(range(20_000));
  });

  test("G6: 'finish' waits until the branch is flushed and closed", async () => {
    const [flush, handler] = [gate(), jest.fn()];
    const sink = keeper(undefined, { final: flush.open, destroy: (_error, done) => setTimeout(done, 20) });
    const done = finish(
      from([1])
        .pipe(branch(sink))
        .pipe(D.$('finish', () => handler(sink.closed))),
    );
    const flushed = await flush.opened;
    expect(await steady(() => handler.mock.calls.length)).toBe(0);
    flushed();
    await done;
    expect(handler.mock.calls).toEqual([[true]]);
  });

  test('G6: an empty input ends the branch', async () => {
    const sink = keeper();
    await run(from([]), branch(sink));
    expect(sink.writableFinished).toBe(true);
  });

  test('G7: a failing branch fails the chain once, and closes the source', async () => {
    const [source, last] = [probe(), new_stream('devnull')];
    const errors = record(last, 'error');
    source.stream.pipe(branch(keeper((done, n) => done(n === 5 ? error : null)))).pipe(last);
    await until(() => source.closed && last.closed);
    await steady(() => errors.length);
    expect(errors).toEqual([error]);
  });

  test('G7: so does a branch that fails in its flush', async () => {
    const sink = keeper(undefined, { final: (done) => setImmediate(done, error) });
    expect(await rejection(run(from([1]), branch(sink)))).toBe(error);
  });

  test('G7: and one that fails after an early end below', async () => {
    const sink = keeper((done, n) => done(n === 9999 ? error : null));
    expect(await rejection(run(from(range(10_000)).pipe(branch(sink)).pipe(D.$take(1))))).toBe(error);
  });

  test.each(['above', 'below'])('G7: a failure %s destroys the branch and does not end it', async (side) => {
    const sink = keeper();
    const members = [$failAt(5, error), branch(sink)];
    expect(await rejection(run(probe().stream, ...(side === 'above' ? members : members.reverse())))).toBe(
      error,
    );
    expect([sink.destroyed, sink.writableEnded]).toEqual([true, false]);
  });

  test('G7: a branch that is destroyed is a premature close', async () => {
    const sink = keeper((done, n) => (n === 5 ? sink.destroy() : done()));
    expect(await rejection(run(probe().stream, branch(sink)))).toMatchObject({
      code: 'ERR_STREAM_PREMATURE_CLOSE',
    });
  });

  test('G9: the branch gets all its data though the chain ends early', async () => {
    const [sink, items] = [slowKeeper(), []];
    await run(from(range(5000)), branch(sink), D.$take(2), $into(items));
    expect([items, sink.items, sink.closed]).toEqual([[0, 1], range(5000), true]);
  });

  test('G9: an early end above ends the branch', async () => {
    const sink = keeper();
    await pipeline(probe().stream, D.$take(2), branch(sink), keeper());
    expect([sink.items, sink.writableFinished]).toEqual([[0, 1], true]);
  });
});

test.each([
  ['$tap', () => $tap(D.$take(2))],
  ['$select', () => $select(both, [line(D.$take(2), D.$drop())])],
])('G9: a branch of %s that ends early does not stop the chain', async (_name, make) => {
  expect(await collect(from(range(5000)).pipe(make()))).toEqual(range(5000));
});
