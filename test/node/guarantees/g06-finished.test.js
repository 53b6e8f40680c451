const fs = require('node:fs');
const { PassThrough, Readable } = require('node:stream');
const D = require('steamduct');
const { from, openFiles, range, steady, useFolder } = require('../../support/streams');
const { stagesAndBridge } = require('./stages');
const { $failAt, $slow, event, finish, linesOf, saved, textOf, turn } = require('./tools');

const { $, new_stream } = D;
const inFolder = useFolder();
const write = (name, ...rest) => new_stream('write', 'lines', { file: inFolder(name) }, ...rest);

test.each(stagesAndBridge)('below %s the handler runs once, with no arguments', async (_name, make) => {
  const [handler, source, stage] = [jest.fn(), from(range(3000)), make()];
  await finish(source.pipe(stage).pipe($('finish', handler)));
  expect([source.readableEnded, stage.readableEnded]).toEqual([true, true]);
  await turn();
  expect(handler.mock.calls).toEqual([[]]);
});

test('the handler runs on a later turn of the event loop', async () => {
  const order = [];
  const stop = $('stop', () => setImmediate(() => order.push('next turn')));
  await finish(from([]).pipe(stop));
  expect(order).toEqual(['next turn']);
});

test.each([
  ['a write', () => write('out')],
  ['an atomic write', () => new_stream('write', 'lines', 'atomic', { file: inFolder('out') })],
  ['a write in a pipeline', () => new_stream({ pipeline: [write('out'), D.$pass()] })],
  ['a tap', () => D.$tap(new_stream({ pipeline: [$slow(), write('out')] }))],
  ['a track', () => D.$select(() => ({ key: 0 }), [new_stream({ pipeline: [$slow(), write('out')] })])],
  [
    'a bridge',
    () => new_stream({ pipeline: [D.$as_line(), D.$bridge(fs.createWriteStream(inFolder('out')))] }),
  ],
])('the file of %s is whole and closed', async (_name, make) => {
  const text = linesOf(range(500));
  const last = new_stream('lines', { file: saved(inFolder('in'), text) }).pipe(make());
  const seen = await new Promise((resolve) =>
    last.pipe(D.$pass()).pipe($('finish', () => resolve([textOf(inFolder('out')), openFiles(inFolder())]))),
  );
  expect(seen).toEqual([text, []]);
});

describe('with a file that is slow to close', () => {
  const slowClose = { fs: { ...fs, close: (fd, done) => setTimeout(() => fs.close(fd, done), 30) } };
  const read = () => new_stream('lines', { file: saved(inFolder('in'), 'a\nb\n') }, slowClose);

  test.each([
    ['a read', () => read()],
    ['a read that was stopped', () => read().pipe(D.$take(1))],
    ['a write', () => from([1]).pipe(write('out', slowClose))],
    ['a write above an early end', () => from(range(9000)).pipe(write('out', slowClose)).pipe(D.$take(1))],
    [
      'a write above a foreign member',
      () =>
        new_stream({ pipeline: [from([1]), write('out', slowClose), new PassThrough({ objectMode: true })] }),
    ],
  ])('it waits for %s', async (_name, make) => {
    await finish(make());
    expect(openFiles(inFolder())).toEqual([]);
  });

  test("a write stream's 'finish' event means that its file is closed", async () => {
    const sink = from(range(100)).pipe(write('out', slowClose));
    const open = await new Promise((resolve) => sink.on('finish', () => resolve(openFiles(inFolder()))));
    expect([open, textOf(inFolder('out'))]).toEqual([[], linesOf(range(100))]);
  });

  test('so does the callback of end', async () => {
    await new Promise((resolve) => write('out', slowClose).end('a', resolve));
    expect([openFiles(inFolder()), textOf(inFolder('out'))]).toEqual([[], 'a\n']);
  });
});

test('it waits for each of several sources', async () => {
  const [target, handler] = [new_stream(), jest.fn()];
  const sources = [new_stream(), new_stream()];
  sources[0].pipe(target, { end: false });
  const done = finish(sources[1].pipe(target).pipe($('finish', handler)));
  sources[0].end();
  expect(await steady(() => handler.mock.calls.length)).toBe(0);
  sources[1].end();
  await done;
  expect(handler).toHaveBeenCalledTimes(1);
});

test('it works below a foreign source, and passes items on', async () => {
  const [handler, items] = [jest.fn(), []];
  const last = Readable.from([1, 2]).pipe($('finish', handler));
  await finish(last.pipe($((item) => void items.push(item))));
  expect([items, handler.mock.calls]).toEqual([[1, 2], [[]]]);
});

test.each([
  ['a throw', () => from([1]).pipe($failAt(1, new Error('bad')))],
  ['a throw at the end', () => from([1]).pipe($('stop', () => JSON.parse('{')))],
  ['a missing file', () => new_stream({ file: inFolder('missing') })],
  ['a full disk', () => from(['a']).pipe(new_stream('write', { file: '/dev/full' }))],
  [
    'a full disk above an early end',
    () =>
      from(['a', 'b'])
        .pipe(new_stream('write', { file: '/dev/full' }))
        .pipe(D.$take(1)),
  ],
  [
    'a later failure above an early end',
    () =>
      from(range(50_000))
        .pipe($failAt(49_999, new Error('bad')))
        .pipe(write('out'))
        .pipe(D.$take(1)),
  ],
])('it is never called after %s', async (_name, make) => {
  const handler = jest.fn();
  const last = make().pipe($('finish', handler));
  await Promise.race([event(last, 'error'), new Promise((resolve) => handler.mockImplementation(resolve))]);
  expect(await steady(() => handler.mock.calls.length)).toBe(0);
});
