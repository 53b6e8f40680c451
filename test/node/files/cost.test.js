const fs = require('node:fs');
const D = require('steamduct');
const { platform } = require('#platform');
const { range, rejection, useFolder } = require('../../support/streams');
const { saved, textOf } = require('../guarantees/tools');

const { new_stream, run } = D;
const inFolder = useFolder();
afterEach(() => jest.restoreAllMocks());

const CALLS = ['open', 'read', 'write', 'close', 'stat', 'lstat', 'fstat', 'readlink'];
async function tripsOf(job) {
  const spies = CALLS.map((name) => jest.spyOn(fs, name).mockClear());
  await job();
  return spies.reduce((sum, spy) => sum + spy.mock.calls.length, 0);
}
const onTracks = (files) =>
  run(
    range(files.length),
    D.$select(
      (key) => ({ key }),
      files.map((file) => new_stream('write', 'lines', { file })),
    ),
  );

test('the copy of a small file goes to the thread pool five times at most', async () => {
  const from = saved(inFolder('a'), 'x'.repeat(2000));
  expect(
    await tripsOf(() => run(new_stream({ file: from }), new_stream('write', { file: inFolder('b') }))),
  ).toBeLessThanOrEqual(5);
  expect(textOf(inFolder('b'))).toBe(textOf(from));
});

describe('in a series of small files', () => {
  const copy = (from, to) =>
    run(new_stream({ file: inFolder(from) }), new_stream('write', { file: inFolder(to) }));
  const copyMany = async () => {
    for (const n of range(30)) await copy('a', `copy-${n}`);
  };
  const isOn = (type) =>
    jest.spyOn(fs, 'statfs').mockImplementation((_path, answer) => answer(null, { type }));
  beforeEach(() => saved(inFolder('a'), 'x'.repeat(2000)));

  test.each([
    ['a local disk', 0xef53, 0],
    ['NFS', 0x6969, 5],
  ])('the number of trips fits %s', async (_name, type, trips) => {
    isOn(type);
    // A clock that stands still sees no call as slow.
    jest.spyOn(platform, 'now').mockReturnValue(platform.now() + 1e6);
    await copyMany();
    expect(await tripsOf(() => copy('a', 'b'))).toBe(trips);
    expect(textOf(inFolder('b'))).toBe(textOf(inFolder('a')));
  });

  test('a link gets the pool, since it may lead to a server', async () => {
    isOn(0xef53);
    jest.spyOn(platform, 'now').mockReturnValue(platform.now() + 1e6);
    await copyMany();
    fs.symlinkSync('a', inFolder('from'));
    fs.symlinkSync('copy-0', inFolder('to'));
    const direct = [jest.spyOn(fs, 'readSync'), jest.spyOn(fs, 'writeSync')];
    saved(inFolder('a'), 'new');
    for (const spy of direct) spy.mockClear();
    await copy('from', 'to');
    expect(direct.map(({ mock }) => mock.calls.length)).toEqual([0, 0]);
    expect(textOf(inFolder('copy-0'))).toBe('new');
  });

  test('errors and guards are the same', async () => {
    isOn(0xef53);
    await copyMany();
    expect((await rejection(copy('missing', 'b'))).message).toMatch(/ENOENT.*cannot read/);
    expect((await rejection(copy('a', 'a'))).code).toBe('ERR_SAME_FILE');
    saved(inFolder('short'), 'new');
    await copy('short', 'copy-0');
    expect([textOf(inFolder('copy-0')), textOf(inFolder('a')).length]).toEqual(['new', 2000]);
  });
});

test('a small file that grows during its read is read to its end', async () => {
  const file = saved(inFolder('a'), 'a');
  const { read } = fs;
  jest.spyOn(fs, 'read').mockImplementationOnce((...args) => (fs.appendFileSync(file, 'b'), read(...args)));
  expect((await new_stream({ file }).toArray()).join('')).toBe('ab');
});

test('each of many tracks costs a few calls, also over old files', async () => {
  const files = range(200).map((n) => saved(inFolder(`${n}`), 'old'));
  expect(await tripsOf(() => onTracks(files))).toBeLessThan(200 * 8);
  expect(files.map(textOf)).toEqual(range(200).map((n) => `${n}\n`));
});

test('the last of many tracks is still held against the others', async () => {
  const files = range(100).map((n) => inFolder(`${n === 99 ? 50 : n}`));
  expect((await rejection(onTracks(files))).code).toBe('ERR_SAME_FILE');
});

test('a chain may write a file again when its first write is through', async () => {
  const file = inFolder('a');
  const source = new_stream().on('data', () => {});
  for (const text of ['a', 'b']) {
    const sink = source.pipe(D.$take(1)).pipe(new_stream('write', { file }));
    source.write(text);
    await new Promise((resolve) => sink.on('finish', resolve));
    expect(textOf(file)).toBe(text);
  }
  source.end();
});

test('chains that only share a foreign sink have nothing to do with each other', async () => {
  const sink = new (require('node:stream').Writable)({ write: (_chunk, _encoding, done) => done() });
  const file = saved(inFolder('a'), 'old');
  for (const make of [() => new_stream({ file }), () => new_stream('write', { file }).end('new')]) {
    const stream = make();
    stream.pipe(sink, { end: false });
    await run(stream);
  }
  expect(textOf(file)).toBe('new');
});

test('a reader and a writer of two copies of the package know of each other', async () => {
  let other;
  jest.isolateModules(() => (other = require('steamduct')));
  const file = saved(inFolder('a'), 'old');
  for (const first of [() => other.new_stream({ file }), () => other.new_stream('write', { file }).end('a')])
    expect((await rejection(run(first().pipe(new_stream('write', { file }))))).code).toBe('ERR_SAME_FILE');
  expect(textOf(file)).toBe('old');
});
