const fs = require('node:fs');
const { PassThrough, Readable } = require('node:stream');
const D = require('steamduct');
const { coded } = require('../../core/helpers');
const { collect, from, numbers, openFiles, range, rejection } = require('../../support/streams');
const { sleep, steady, until, useFolder } = require('../../support/streams');

const at = useFolder();
const failure = new Error('failure');
const fail = () => {
  throw failure;
};
const into = (seen) => D.$((item) => void seen.push(item));
const flat = (items, fn) => collect(from(items).pipe(D.$flat_map(fn)));

async function* later(values) {
  yield* values;
}

/** Each makes a source of the items of an iterator, and closes that when it is closed itself. */
const PLAIN = {
  'an iterator': (values) => values,
  'an async iterator': later,
  'a stream of ours': from,
  'a piped chain': (values) => from(values).pipe(D.$pass()),
  "a stream of Node's": (values) => Readable.from(values),
  'a web stream': (values) =>
    new ReadableStream({
      pull(controller) {
        const { done, value } = values.next();
        return done ? controller.close() : controller.enqueue(value);
      },
      cancel: () => void values.return(),
    }),
};
const SOURCES = Object.entries(PLAIN).flatMap(([name, make]) => [
  [name, make],
  [`a promise of ${name}`, async (values) => (await sleep(1), make(values))],
]);

describe.each(SOURCES)('%s', (name, make) => {
  let state;
  beforeEach(() => (state = { open: 0, mostOpen: 0, asked: 0 }));
  function* watched(count) {
    state.mostOpen = Math.max(state.mostOpen, ++state.open);
    try {
      for (const n of numbers(count)) yield (state.asked++, n);
    } finally {
      state.open--;
    }
  }
  const stage = () => D.$flat_map((count) => make(watched(count)));
  // The head of a chain closes by itself, a moment after its last stream.
  const allClosed = async () =>
    name.endsWith('chain') ? until(() => !state.open) : expect(state.open).toBe(0);

  test('is sent in order, with one open at a time', async () => {
    const counts = [3, 0, 500, 1];
    expect(await collect(from(counts).pipe(stage()))).toEqual(counts.flatMap(range));
    expect(state).toMatchObject({ open: 0, mostOpen: 1 });
  });

  test('is closed after an early end', async () => {
    const seen = [];
    await D.run([1, Infinity, 1], stage(), D.$take(3), into(seen));
    expect(seen).toEqual([0, 0, 1]);
    await allClosed();
  });

  test('is closed after a failure below', async () => {
    await expect(D.run([Infinity], stage(), D.$map(fail))).rejects.toBe(failure);
    await allClosed();
  });

  test('waits for its reader, and is closed by destroy()', async () => {
    const stream = from([Infinity]).pipe(stage());
    stream.once('readable', () => {});
    await until(() => state.asked > 0);
    expect(await steady(() => state.asked)).toBeLessThan(20_000);
    await new Promise((resolve) => stream.destroy().once('close', resolve));
    await allClosed();
  });

  test('is sent whole before a failure above', async () => {
    function* counts() {
      yield* [2, 3];
      throw failure;
    }
    const seen = [];
    await expect(D.run(counts, stage(), into(seen))).rejects.toBe(failure);
    expect(seen).toEqual([0, 1, 0, 1, 2]);
  });

  test('fails the run with its error', async () => {
    function* values(n) {
      yield n;
      if (n === 2) throw failure;
    }
    const seen = [];
    const failing = D.$flat_map((n) => make(values(n)));
    await expect(D.run([1, 2, 3], failing, into(seen))).rejects.toBe(failure);
    // A foreign stream that fails drops what it holds.
    expect(seen).toEqual(/Node|web/.test(name) ? [1, 2].slice(0, seen.length || 1) : [1, 2]);
  });
});

test('sources of all kinds may follow each other', async () => {
  const makers = [...SOURCES.map(([, make]) => make), (values) => [...values]];
  const pairs = makers.flatMap((one) => makers.flatMap((other) => [one, other]));
  const items = await flat(pairs.entries(), ([index, make]) => make([2 * index, 2 * index + 1].values()));
  expect(items).toEqual(range(2 * pairs.length));
});

test.each([
  ['a throw', fail, failure],
  ['a rejection', () => Promise.reject(failure), failure],
  ['a stream that fails at once', () => new PassThrough().destroy(failure), failure],
  ['one of ours that fails at once', () => from([1]).pipe(D.$map(fail)), failure],
  ['a text', () => 'abc', coded('ERR_BAD_ITEM', 'characters')],
  ['a promise of nothing', async () => {}, coded('ERR_BAD_ITEM', 'for 3 it gave undefined')],
])('%s keeps its place behind a slow reader', async (_, bad, error) => {
  for (const make of [Array.from, later]) {
    const seen = [];
    const stage = D.$flat_map((n) => (n === 3 ? bad() : make([n, n])));
    const slow = D.$async(async (n, send) => send(await sleep(2).then(() => n)));
    expect(await rejection(D.run(range(9), stage, slow, into(seen)))).toEqual(error);
    expect(seen).toEqual([0, 0, 1, 1, 2, 2]);
  }
});

test('a generator that takes no signal is not asked for more than is wanted, and is closed', async () => {
  let isClosed = false;
  async function* follow(n) {
    try {
      yield n;
      await new Promise(() => {});
    } finally {
      await sleep(5);
      isClosed = true;
    }
  }
  await D.run([1, 2], D.$flat_map(follow), D.$take(1));
  expect(isClosed).toBe(true);
});

test('no call is in flight when the run rejects', async () => {
  let open = 0;
  const stage = D.$flat_map(async (n) => (open++, await sleep(20 * n), open--, [n]));
  await expect(D.run([0, 1], stage, D.$map(fail))).rejects.toBe(failure);
  expect(open).toBe(0);
});

describe('the signal', () => {
  const aborted = (signal) => require('node:timers/promises').setTimeout(60_000, null, { signal });

  test('ends a generator that waits', async () => {
    let isClosed = false;
    async function* follow(n, { signal }) {
      try {
        yield n;
        await aborted(signal);
      } finally {
        isClosed = true;
      }
    }
    await D.run([1, 2], D.$flat_map(follow), D.$take(1));
    expect(isClosed).toBe(true);
  });

  test('ends a call that waits, and what that gives is closed', async () => {
    const late = new PassThrough();
    const stage = D.$flat_map((n, { signal }) => (n === 1 ? [n] : aborted(signal).catch(() => late)));
    let calls = 0;
    await D.run(
      [1, 2],
      stage,
      D.$async(async (n, send) => (await sleep(20), calls++, send(n))),
      D.$take(1),
    );
    expect([calls, late.destroyed]).toEqual([1, true]);
  });

  test('may be given to a stream', async () => {
    const stage = D.$flat_map((_, { signal }) => D.new_stream({ values: numbers() }, { signal }));
    expect(await collect(from([1]).pipe(stage).pipe(D.$take(1)))).toEqual([0]);
  });

  test('of the run acts at once, also on a call that ignores it', async () => {
    const controller = new AbortController();
    const stage = D.$flat_map(() => new Promise(() => controller.abort()));
    expect((await rejection(D.run([1], stage, { signal: controller.signal }))).name).toBe('AbortError');
  });
});

describe('files', () => {
  const ours = (file) => D.new_stream('lines', { file });
  beforeEach(() => ['a', 'b'].forEach((name) => fs.writeFileSync(at(name), `${name}1\n${name}2\n`)));
  afterEach(() => expect(openFiles(at())).toEqual([]));

  test('are read one after another', async () => {
    const files = range(100).flatMap(() => [at('a'), at('b')]);
    expect(await flat(files, ours)).toEqual(range(100).flatMap(() => ['a1', 'a2', 'b1', 'b2']));
  });

  test('a missing one fails the run in its turn', async () => {
    const seen = [];
    const error = await rejection(D.run([at('a'), at('missing'), at('b')], D.$flat_map(ours), into(seen)));
    expect([error.code, seen]).toEqual(['ENOENT', ['a1', 'a2']]);
  });

  test.each([
    ['ours', ours],
    ["Node's", (file) => fs.createReadStream(file)],
  ])('a chain may not write one that it reads with a stream of %s', async (_, read) => {
    const copy = (files, ...hints) =>
      D.run(files, D.$flat_map(read), D.new_stream(...hints, { file: at('a') }));
    expect((await rejection(copy([at('a'), at('b')], 'write'))).code).toBe('ERR_SAME_FILE');
    expect(fs.readFileSync(at('a'), 'utf8')).toBe('a1\na2\n');
    await copy([at('b'), at('a')], 'write', 'atomic');
    expect(fs.readFileSync(at('a'), 'utf8').replaceAll('\n', '')).toBe('b1b2a1a2');
    // In a series the read opens so soon that it fails too, which must not be a second error.
    for (let round = 0; round < 10; round++)
      expect((await rejection(copy([at('b'), at('b'), at('a')], 'append'))).code).toBe('ERR_SAME_FILE');
  });
});
