const { PassThrough, Readable } = require('node:stream');
const { pipeline } = require('node:stream/promises');
const D = require('steamduct');
const support = require('../../support/streams');
const { stages, stagesAndBridge } = require('./stages');
const tools = require('./tools');
const { unheard } = require('./unheard');

const { collect, from, openFiles, range, rejection, runScript, steady, until, useFolder } = support;
const { $failAt, $into, $slow, event, finish, keeper, linesOf, probe, record, saved, textOf } = tools;
const { $, new_stream } = D;
const inFolder = useFolder();
const error = new Error('bad item');
const write = (name) => new_stream('write', 'lines', { file: inFolder(name) });

describe.each(stagesAndBridge)('through %s', (_name, make) => {
  const failing = () => from(range(10)).pipe($failAt(5, error)).pipe(make());

  test('a listener at the end gets the original error once', async () => {
    const last = failing().pipe(D.$pass()).resume();
    const errors = record(last, 'error');
    await event(last, 'close');
    await steady(() => errors.length);
    expect(errors).toHaveLength(1);
    expect(errors[0]).toBe(error);
  });

  test('run and stream.pipeline get the original error', async () => {
    expect(await rejection(D.run(failing()))).toBe(error);
    expect(await rejection(pipeline(from([5]), $failAt(5, error), make(), keeper()))).toBe(error);
  });

  test('for await gets the items before the throw, and then the error', async () => {
    const items = [];
    const loop = async () => {
      for await (const item of failing()) items.push(item);
    };
    expect(await rejection(loop())).toBe(error);
    expect(items).toEqual(range(5));
  });

  test('a failure below closes the source', async () => {
    const [source, stage] = [probe(), make()];
    expect(await rejection(D.run(source.stream.pipe(stage).pipe($failAt(5, error))))).toBe(error);
    expect([source.closed, source.stream.destroyed, stage.destroyed]).toEqual([true, true, true]);
  });

  test('destroy() is one premature close below, and closes the source', async () => {
    const [source, stage, last] = [probe(), make(), new_stream('devnull')];
    const errors = record(source.stream.pipe(stage).pipe(D.$pass()).pipe(last), 'error');
    await until(() => source.taken > 0);
    stage.destroy();
    await until(() => source.closed && last.closed);
    expect(errors.map(({ code }) => code)).toEqual(['ERR_STREAM_PREMATURE_CLOSE']);
  });
});

test.each([0, 1, 2])('a listener on stream %i of the way is enough', async (place) => {
  const way = [$failAt(5, error), D.$pass(), new_stream('devnull')];
  const errors = record(way[place], 'error');
  way.reduce((above, below) => above.pipe(below), from(range(10)));
  await until(() => way.every((stream) => stream.closed));
  expect(errors).toEqual([error]);
});

test.each([['text'], [42], [{ not: 'an error' }]])('a thrown %p arrives unchanged', async (value) => {
  expect(await rejection(D.run(from([1]), $failAt(1, value), D.$pass()))).toBe(value);
});

test.each([[undefined], [null], [0], ['']])('a thrown %p is still a failure', async (value) => {
  const handler = jest.fn();
  await rejection(D.run(from([1]), $failAt(1, value), $('finish', handler)));
  expect(handler).not.toHaveBeenCalled();
});

describe('with no listener', () => {
  test.each([
    'a chain',
    'a chain without a reader',
    'a fork',
    'a pipeline',
    'a tap',
    'a track',
    'a chain into a foreign stream',
    'a chain with a listener only above',
    'a chain below a foreign stream',
  ])('%s gives one uncaught exception', async (shape) => {
    expect(await runScript(unheard, shape)).toEqual({ stdout: 'bad item\n', stderr: '', status: 0 });
  });

  test('the process fails and shows the error', async () => {
    const result = await runScript((D, file) => D.new_stream({ file }).pipe(D.$split()), inFolder('missing'));
    expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('ENOENT') });
  });
});

describe('items sent before a throw', () => {
  const sendThenThrow = () =>
    $((_item, send) => {
      range(3000).forEach((n) => send(n));
      throw error;
    });

  test('reach a slow reader of ours', async () => {
    const items = [];
    expect(await rejection(D.run(from([1]), sendThenThrow(), $slow(), $into(items)))).toBe(error);
    expect(items).toEqual(range(3000));
  });

  test("reach a 'data' listener", async () => {
    const step = from([1]).pipe(sendThenThrow());
    const items = record(step, 'data');
    expect(await event(step, 'error')).toBe(error);
    expect(items).toEqual(range(3000));
  });

  test.each(stages)('do not delay the error when nobody reads %s below', async (_name, make) => {
    expect(await event(from([1]).pipe(sendThenThrow()).pipe(make()), 'error')).toBe(error);
  });

  test('do not delay the error for a reader that has paused', async () => {
    const step = from([1]).pipe(sendThenThrow());
    step.on('data', () => step.pause());
    expect(await event(step, 'error')).toBe(error);
  });
});

test.each(['above', 'below'])('no end hook runs %s a failure', async (side) => {
  const ran = [];
  const hooks = [
    $('stop', () => ran.push('stop')),
    $('null', (item) => void (item === null && ran.push('null'))),
    $((item, send, end) => (end ? end(ran.push('end')) : send(item))),
    D.$async((item, send, end) => (end ? end(ran.push('async end')) : send.done(item))),
    D.$count(() => ran.push('count')),
    $('last', (_item, _send) => ran.push('last')),
  ];
  const members = side === 'above' ? [...hooks, $failAt(5, error)] : [$failAt(5, error), ...hooks];
  expect(await rejection(D.run(probe().stream, ...members))).toBe(error);
  await steady(() => ran.length);
  expect(ran).toEqual([]);
});

test('files above and below are closed when run rejects', async () => {
  const source = new_stream('lines', { file: saved(inFolder('in'), linesOf(range(500_000))) });
  const last = source.pipe(write('above')).pipe($failAt('9000', error)).pipe(write('below'));
  expect(await rejection(D.run(last))).toBe(error);
  expect(openFiles(inFolder())).toEqual([]);
});

test('the first of two failures is the one that surfaces', async () => {
  const [first, second] = [new_stream(), new_stream()];
  const errors = record(first.pipe(second).pipe(new_stream('devnull')), 'error');
  second.destroy(error);
  first.on('error', () => {}).destroy(new Error('another'));
  await until(() => errors.length > 0);
  await steady(() => errors.length);
  expect(errors).toEqual([error]);
});

describe.each([
  ['$', (step) => $((n, send) => step(n, send))],
  ['$async', (step) => D.$async((n, send) => (step(n, send), send.done()))],
])('a step of %s that destroys its own stream and then sends', (_name, make) => {
  test.each([
    ['destroy()', undefined],
    ['destroy(error)', error],
  ])('leaves no gap in what is read after %s', async (_call, reason) => {
    for (const moment of range(40)) {
      const got = [];
      const stage = make((n, send) => (n === moment && stage.destroy(reason), send(n)));
      const reader = $((n) => got.push(n));
      await rejection(D.run(from(range(100)).pipe(stage).pipe(reader)));
      expect(got).toEqual(range(Math.min(got.length, moment)));
    }
  });
});

test('a stream that has failed fails a reader that comes later', async () => {
  const source = new_stream({ file: inFolder('missing') });
  const original = await event(source, 'error');
  expect(await rejection(D.run(source.pipe(D.$pass())))).toBe(original);
  expect(await rejection(collect(source))).toBe(original);
});

test('a source that is piped into a failed stream is closed', async () => {
  const [failed, source] = [new_stream(), from(range(100_000))];
  await event(failed.destroy(error), 'error');
  source.on('error', () => {}).pipe(failed);
  await until(() => source.destroyed);
  expect(source.readableEnded).toBe(false);
});

describe('branches', () => {
  test.each([
    ['ours', () => $failAt(5, error)],
    ['foreign', () => keeper((done, n) => done(n === 5 ? error : null))],
  ])('a failed branch (%s) does not freeze its sibling', async (_name, make) => {
    const source = from(range(50_000));
    const errors = record(source.pipe(make()), 'error');
    await finish(source.pipe(write('out')));
    expect([errors, textOf(inFolder('out'))]).toEqual([[error], linesOf(range(50_000))]);
  });

  test('a failed branch does not freeze a foreign sibling', async () => {
    const source = from(range(50_000));
    const errors = record(source.pipe($slow()).pipe($failAt(5, error)), 'error');
    const sink = source.pipe(keeper());
    await event(sink, 'finish');
    expect([errors, sink.items.length]).toEqual([[error], 50_000]);
  });

  test('a failure above reaches every branch', async () => {
    const bad = from([1]).pipe($failAt(1, error));
    const runs = [D.run(bad.pipe(D.$pass())), D.run(bad.pipe($slow()))];
    expect(await Promise.all(runs.map(rejection))).toEqual([error, error]);
  });

  test('the source closes when its last branch fails', async () => {
    const source = probe();
    await Promise.all([5, 20_000].map((n) => rejection(D.run(source.stream.pipe($failAt(n, error))))));
    expect(source.closed).toBe(true);
  });
});

describe("a foreign stream joined by .pipe() keeps Node's rules", () => {
  test('below: it is neither ended nor destroyed', async () => {
    const [bad, foreign] = [$failAt(1, error), new PassThrough({ objectMode: true })];
    from([1]).pipe(bad).pipe(foreign);
    await event(bad, 'error');
    await steady(() => foreign.destroyed);
    expect([foreign.destroyed, foreign.writableEnded]).toEqual([false, false]);
  });

  test('above: it is unpiped and not destroyed', async () => {
    const foreign = Readable.from(range(100_000));
    await event(foreign.pipe($failAt(1, error)), 'error');
    await steady(() => foreign.destroyed);
    expect([foreign.destroyed, foreign.readableFlowing]).toEqual([false, false]);
  });

  test('in stream.pipeline its error closes our streams', async () => {
    const source = probe();
    const sink = keeper((done) => done(error));
    expect(await rejection(pipeline(source.stream.pipe(D.$pass()), sink))).toBe(error);
    await until(() => source.closed);
  });
});
