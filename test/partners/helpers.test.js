// The functions with which Node and mississippi join, wrap and watch streams.
const split = require('binary-split');
const miss = require('mississippi');
const readline = require('node:readline');
const stream = require('node:stream');
const consumers = require('node:stream/consumers');
const { pipeline } = require('node:stream/promises');
const D = require('steamduct');
const { collect, from, range, rejection, steady, until } = require('../support/streams');
const { endless, error, failAt, isClosed } = require('./tools');

const { Duplex, Readable, compose } = stream;
const double = () => D.$map((n) => n * 2);
const doubled = (count) => range(count).map((n) => n * 2);

describe.each([
  ['compose', compose],
  ['mississippi.pipeline', miss.pipeline.obj],
  ['Duplex.from', (first, last) => Duplex.from({ writable: first, readable: first.pipe(last) })],
  ['mississippi.duplex', (first, last) => miss.duplex.obj(first, first.pipe(last))],
])('%s of two of ours', (_name, wrap) => {
  test('passes all items', async () => {
    const items = [];
    await pipeline(from(range(2000)), wrap(D.$pass(), double()), D.$watch((n) => items.push(n)).resume());
    expect(items).toEqual(doubled(2000));
  });

  test('fails with the error of a step', async () => {
    const running = D.run(endless().stream, wrap(failAt(50), double()));
    expect(await rejection(running)).toBe(error);
  });

  test('holds the source back, and frees it at an early end', async () => {
    const source = endless();
    const chain = D.new_stream({ pipeline: [source.stream, wrap(D.$pass(), double())] });
    for await (const item of chain) {
      expect([item, (await steady(() => source.given)) < 10_000]).toEqual([0, true]);
      break;
    }
    await until(() => source.isFreed);
  });
});

describe('stream.pipeline', () => {
  test('takes ours among iterables and generator functions', async () => {
    const increment = async function* (items) {
      for await (const n of items) yield n + 1;
    };
    expect(await pipeline(range(3), double(), increment, double(), collect)).toEqual([2, 6, 10]);
  });

  test('resolves after an early end among ours, and frees the source', async () => {
    const source = endless();
    expect(await pipeline(source.stream, double(), D.$take(3), collect)).toEqual(doubled(3));
    await until(() => source.isFreed);
  });

  test('frees the source when its last function leaves the loop', async () => {
    const source = endless();
    const first = async (items) => {
      for await (const item of items) return item;
    };
    expect(await pipeline(source.stream, first)).toBe(0);
    await until(() => source.isFreed);
  });

  test('obeys its signal', async () => {
    const [source, controller] = [endless(), new AbortController()];
    const running = pipeline(source.stream, D.new_stream('devnull'), { signal: controller.signal });
    await until(() => source.given > 0);
    controller.abort();
    expect((await rejection(running)).name).toBe('AbortError');
    await until(() => source.isFreed);
  });

  test('leaves the last stream open with { end: false }', async () => {
    const last = double();
    const items = collect(last);
    await pipeline(from([1]), last, { end: false });
    await pipeline(from([2]), last);
    expect(await items).toEqual([2, 4]);
  });
});

describe("Readable's operators", () => {
  test('work on ours, and feed ours', async () => {
    const chain = from(range(100))
      .filter((n) => n % 2 === 1)
      .map(async (n) => n + 1, { concurrency: 4 })
      .pipe(double())
      .flatMap((n) => [n, n])
      .drop(1);
    expect(await chain.take(3).toArray()).toEqual([4, 8, 8]);
    expect(await from(range(101)).reduce((sum, n) => sum + n)).toBe(5050);
    expect(await Readable.from(range(3)).compose(double()).toArray()).toEqual(doubled(3));
  });

  test.each([
    ['take', (items) => items.take(3).toArray(), [0, 2, 4]],
    ['find', (items) => items.find((n) => n > 5), 6],
    ['some', (items) => items.some((n) => n > 5), true],
    ['every', (items) => items.every((n) => n < 5), false],
  ])('%s frees the source', async (_name, use, expected) => {
    const source = endless();
    expect(await use(source.stream.pipe(double()))).toEqual(expected);
    await until(() => source.isFreed);
  });

  test('pass an error of ours on', async () => {
    const chain = endless().stream.pipe(failAt(50));
    expect(await rejection(chain.map((n) => n).toArray())).toBe(error);
  });

  test('free the source when their function throws', async () => {
    const source = endless();
    expect(await rejection(source.stream.forEach(() => Promise.reject(error)))).toBe(error);
    await until(() => source.isFreed);
  });
});

describe('collectors and watchers', () => {
  test('mississippi.concat gets objects and bytes', async () => {
    const concat = (source) => new Promise((resolve) => source.pipe(miss.concat(resolve)));
    expect(await concat(from([{ a: 1 }, { a: 2 }]))).toEqual([{ a: 1 }, { a: 2 }]);
    expect(String(await concat(from(['ä', 'b']).pipe(D.$encode())))).toBe('äb');
  });

  test('mississippi.concat is a member of run', async () => {
    let text;
    await D.run(
      from(['a', 'b']),
      miss.concat((all) => (text = all)),
    );
    expect(text).toBe('ab');
  });

  test('mississippi.finished tells an end, an error and a premature close apart', async () => {
    const outcome = (watched) => new Promise((resolve) => miss.finished(watched.resume(), resolve));
    expect(await outcome(from(range(100)).pipe(double()))).toBeUndefined();
    expect(await outcome(from(range(100)).pipe(failAt(50)).pipe(double()))).toBe(error);
    const cut = double();
    const waiting = outcome(cut);
    cut.destroy();
    expect((await waiting).message).toBe('premature close');
  });

  test('mississippi.each sees all items', async () => {
    const items = [];
    const each = (item, done) => (items.push(item), setImmediate(done));
    await new Promise((resolve) => miss.each(from(range(100)).pipe(double()), each, resolve));
    expect(items).toEqual(doubled(100));
  });

  test('stream/consumers read text, bytes and JSON', async () => {
    expect(await consumers.text(from(range(3)).pipe(D.$as_line()))).toBe('0\n1\n2\n');
    expect(String(await consumers.buffer(from(['ä']).pipe(D.$encode())))).toBe('ä');
    expect(await consumers.json(from(range(3)).pipe(D.$as_json_list()))).toEqual(range(3));
  });

  test('Readable.from takes ours', async () => {
    expect(await Readable.from(from(range(50))).toArray()).toEqual(range(50));
  });
});

describe('line splitters', () => {
  const lines = range(3000).map((n) => `zäh ${n}`);
  const bytes = () => from(lines).pipe(D.$as_line()).pipe(D.$encode());

  test.each([
    ['.pipe()', (...members) => collect(members.reduce((above, below) => above.pipe(below)))],
    ['stream.pipeline', (...members) => pipeline(...members, collect)],
    ['the pipeline kind', (...members) => collect(D.new_stream({ pipeline: members }))],
  ])('binary-split stands between ours, joined by %s', async (_way, join) => {
    expect(await join(bytes(), split(), D.$map(String))).toEqual(lines);
  });

  test('run closes binary-split after an early end', async () => {
    const [source, splitter] = [endless(), split()];
    await D.run(source.stream, D.$as_line(), splitter, D.$take(3));
    expect([source.isFreed, isClosed(splitter)]).toEqual([true, true]);
  });

  test('run closes binary-split after a failure', async () => {
    const [source, splitter] = [endless(), split()];
    expect(await rejection(D.run(source.stream, D.$as_line(), splitter, failAt(50)))).toBe(error);
    expect([source.isFreed, isClosed(splitter)]).toEqual([true, true]);
  });

  test('readline is a first member of run', async () => {
    const input = new stream.PassThrough().end('a\nb\n');
    const seen = [];
    await D.run(
      readline.createInterface({ input }),
      D.$watch((line) => seen.push(line)),
    );
    expect(seen).toEqual(['a', 'b']);
  });

  test('readline reads ours, and is a source of values', async () => {
    const reader = readline.createInterface({ input: bytes() });
    expect(await collect(from(reader))).toEqual(lines);
  });

  test('readline gets an error from above', async () => {
    const input = from(range(100)).pipe(failAt(50)).pipe(D.$as_line());
    expect(await rejection(collect(readline.createInterface({ input })))).toBe(error);
  });
});
