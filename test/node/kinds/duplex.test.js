const { spawn } = require('node:child_process');
const { randomBytes } = require('node:crypto');
const { PassThrough, Readable } = require('node:stream');
const D = require('steamduct');
const { collect, from, range, rejection, steady, until } = require('../../support/streams');
const { $failAt, $into, event, keeper, probe, stuckKeeper } = require('../guarantees/tools');

const { new_stream, run } = D;
const error = new Error('bad item');
let child;
let exit;
afterEach(() => child?.kill());

function command(name, ...args) {
  child = spawn(name, args, { stdio: ['pipe', 'pipe', 'ignore'] });
  exit = event(child, 'close');
  return new_stream({ duplex: [child.stdin, child.stdout] });
}

const endlessLines = () => probe(Infinity, (n) => `${n}\n`);

test('bytes go through a child process', async () => {
  const bytes = randomBytes(4 << 20);
  expect(Buffer.concat(await collect(new_stream({ text: bytes }).pipe(command('cat')))).equals(bytes)).toBe(
    true,
  );
  expect(await exit).toBe(0);
});

test('a child that answers only at the end is waited for', async () => {
  expect(await collect(from(['b\n', 'a\n']).pipe(command('sort')).pipe(D.$split()))).toEqual(['a', 'b']);
});

test('an empty input ends the child', async () => {
  expect(await collect(from([]).pipe(command('cat')))).toEqual([]);
});

test('a dialogue goes on line by line', async () => {
  const [cat, answers] = [command('cat'), []];
  cat.write('0\n');
  await run(
    cat,
    D.$split(),
    $into(answers),
    D.$((n) => void (n < 3 ? cat.write(`${Number(n) + 1}\n`) : cat.end())),
  );
  expect(answers).toEqual(['0', '1', '2', '3']);
});

test('a child that stops reading, as head does, ends the chain early', async () => {
  const [source, items] = [endlessLines(), []];
  await run(source.stream, command('head', '-n', '2'), D.$split(), $into(items));
  expect([items, source.closed]).toEqual([['0', '1'], true]);
});

test('a child that ends while the input is idle ends the stream', async () => {
  expect(await collect(new_stream().pipe(command('echo', 'hello')).pipe(D.$split()))).toEqual(['hello']);
});

test('a late reader gets the output of a child that has exited', async () => {
  const stream = from(['a\n']).pipe(command('cat'));
  await event(child, 'exit');
  await steady(() => stream.readableLength);
  expect(await collect(stream.pipe(D.$split()))).toEqual(['a']);
});

test('an early end below closes the source and both pipes', async () => {
  const source = endlessLines();
  await run(source.stream, command('cat'), D.$split(), D.$take(2));
  expect([source.closed, child.stdin.destroyed, child.stdout.destroyed]).toEqual([true, true, true]);
  await exit;
});

test.each(['above', 'below'])('a failure %s closes both pipes', async (side) => {
  const members = [
    $failAt(side === 'above' && '5\n', error),
    command('cat'),
    D.$split(),
    $failAt(side === 'below' && '5', error),
  ];
  expect(await rejection(run(endlessLines().stream, ...members))).toBe(error);
  expect([child.stdin.destroyed, child.stdout.destroyed]).toEqual([true, true]);
  await exit;
});

test('a stuck reader holds the source back', async () => {
  const source = probe(100_000, () => 'x'.repeat(1000));
  const sink = source.stream.pipe(command('cat')).pipe(stuckKeeper());
  await until(() => sink.items.length > 0);
  expect(await steady(() => source.taken)).toBeLessThan(20_000);
  sink.destroy();
});

test.each([0, 1])('an error of side %i fails the stream', async (side) => {
  const duplex = [keeper(), new PassThrough()];
  const failure = rejection(run(new_stream({ duplex })));
  duplex[side].destroy(error);
  expect(await failure).toBe(error);
  expect(duplex.map((stream) => stream.destroyed)).toEqual([true, true]);
});

test('the two ends of a chain of ours make one stream', async () => {
  const head = D.$map((n) => n + 1);
  const whole = new_stream({ duplex: [head, head.pipe(D.$map(String))] });
  expect(await collect(from(range(3000)).pipe(whole))).toEqual(range(3001).slice(1).map(String));
});

test('the writable gets all its input though the readable ends first', async () => {
  const sink = keeper((done) => process.nextTick(done));
  await run(from(range(5000)), new_stream({ duplex: [sink, Readable.from(['early'])] }));
  expect(sink.items).toEqual(range(5000));
});
