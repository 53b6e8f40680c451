const fs = require('node:fs');
const D = require('steamduct');
const { from, numbers, range, steady, until, useFolder } = require('../../support/streams');
const { stagesAndBridge } = require('./stages');
const { $held, finish, gate, keeper, probe, saved, stuckKeeper } = require('./tools');

const inFolder = useFolder();
const MEGABYTE = 1 << 20;

/** How many items a source has given when it comes to rest. Closes it. */
async function takenAtRest(source) {
  await until(() => source.taken > 0);
  const taken = await steady(() => source.taken);
  source.stream.destroy();
  return taken;
}

const quiet = (stream) => stream.on('error', () => {});

describe.each(stagesAndBridge)('a stuck reader below %s holds back', (_name, make) => {
  const stuck = (source) => source.stream.pipe(quiet(make())).pipe(stuckKeeper()) && source;

  test('small items', async () => {
    expect(await takenAtRest(stuck(probe(300_000)))).toBeLessThan(30_000);
  });

  test.each([
    ['Buffers', Buffer.alloc(MEGABYTE)],
    ['strings', 'x'.repeat(MEGABYTE)],
  ])('large %s', async (_kind, item) => {
    expect(await takenAtRest(stuck(probe(3000, () => item)))).toBeLessThan(100);
  });
});

test.each([
  ['lists', ['name', Buffer.alloc(MEGABYTE)]],
  ['objects', { body: 'x'.repeat(MEGABYTE) }],
])('the limit counts the bytes inside %s', async (_kind, item) => {
  const source = probe(3000, () => item);
  source.stream.pipe(quiet(D.$pass())).pipe(stuckKeeper());
  expect(await takenAtRest(source)).toBeLessThan(100);
});

test('the slowest of several readers sets the pace', async () => {
  const [source, { open, opened }, fast] = [probe(20_000), gate(), keeper()];
  source.stream.pipe(fast);
  const done = [finish(source.stream.pipe(D.$pass())), finish(source.stream.pipe($held(opened)))];
  await until(() => source.taken > 0);
  expect(await steady(() => source.taken)).toBeLessThan(10_000);
  open();
  await Promise.all(done);
  expect(fast.items).toHaveLength(20_000);
});

test('a stage stops working through a batch once its output is full', async () => {
  let calls = 0;
  const big = Buffer.alloc(MEGABYTE);
  const stage = quiet(D.$((_n, send) => send(big, calls++)));
  from(range(1000)).pipe(stage).pipe(stuckKeeper());
  await until(() => calls > 0);
  expect(await steady(() => calls)).toBeLessThan(50);
  stage.destroy();
});

test('stages that multiply their input do not multiply the buffer', async () => {
  let made = 0;
  const hundredfold = () => D.$((_n, send) => range(100).forEach((n) => send(n, made++)));
  const last = from(range(10)).pipe(hundredfold()).pipe(hundredfold()).pipe(hundredfold());
  last.pipe(stuckKeeper());
  await until(() => made > 0);
  expect(await steady(() => made)).toBeLessThan(30_000);
  last.destroy();
});

test('write returns false when the stream is full', () => {
  const stream = D.new_stream();
  expect(range(20_000).some((n) => !stream.write(n))).toBe(true);
  stream.destroy();
});

test('write returns false after a few large Buffers', () => {
  const stream = D.new_stream();
  const big = Buffer.alloc(16 * MEGABYTE);
  expect(range(4).some(() => !stream.write(big))).toBe(true);
  stream.destroy();
});

test('a file is read no faster than its lines are taken', async () => {
  let bytes = 0;
  const read = (...args) => {
    const done = args.pop();
    fs.read(...args, (error, count, buffer) => done(error, count, buffer, (bytes += count)));
  };
  const file = saved(inFolder('a'), 'some line\n'.repeat(3 * MEGABYTE));
  const sink = D.new_stream('lines', { file }, { fs: { ...fs, read } }).pipe(stuckKeeper());
  await until(() => sink.items.length > 0);
  expect(await steady(() => bytes)).toBeLessThan(8 * MEGABYTE);
  sink.destroy();
});

test('a slow disk holds the source back', async () => {
  const source = probe(1_000_000, () => 'x'.repeat(100));
  const { open, opened } = gate();
  const late =
    (name) =>
    (...args) =>
      opened.then(() => fs[name](...args));
  const settings = { fs: { ...fs, write: late('write'), writev: late('writev') } };
  source.stream.pipe(quiet(D.new_stream('write', 'lines', { file: inFolder('a') }, settings)));
  expect(await takenAtRest(source)).toBeLessThan(150_000);
  open();
});

test('an async source is asked only as items are needed', async () => {
  let taken = 0;
  async function* values() {
    for (const n of numbers(300_000)) yield taken++ && n;
  }
  const sink = from(values()).pipe(stuckKeeper());
  await until(() => taken > 0);
  expect(await steady(() => taken)).toBeLessThan(30_000);
  sink.destroy();
});
