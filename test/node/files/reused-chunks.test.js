const { randomBytes } = require('node:crypto');
const fs = require('node:fs');
const D = require('steamduct');
const { useFolder } = require('../../support/streams');
const { $into, keeper, saved, slowKeeper } = require('../guarantees/tools');

const inFolder = useFolder();
const content = randomBytes(200 * 1024);
const read = (settings) =>
  D.new_stream({ file: saved(inFolder('original'), content) }, { highWaterMark: 1024, ...settings });
const write = (name, settings) => D.new_stream('write', { file: inFolder(name) }, settings);
const isCopy = (name) => fs.readFileSync(inFolder(name)).equals(content);

afterEach(() => jest.restoreAllMocks());

test('a plain copy reads into the same few buffers, and is exact', async () => {
  const reads = jest.spyOn(fs, 'read');
  const source = read();
  const branches = [source.pipe(write('a', { highWaterMark: 1 })), source.pipe(write('b')).pipe(write('c'))];
  await Promise.all(branches.map((last) => D.run(last, D.new_stream('devnull'))));
  expect(['a', 'b', 'c'].map(isCopy)).toEqual([true, true, true]);
  expect(reads.mock.calls.length).toBeGreaterThanOrEqual(200);
  expect(new Set(reads.mock.calls.map(([, buffer]) => buffer)).size).toBeLessThan(100);
});

test('a copy whose chunks grow on the way is exact', async () => {
  const large = randomBytes(21 * 1024 * 1024 + 1);
  await D.run(D.new_stream({ file: saved(inFolder('large'), large) }), write('a'), write('b'));
  for (const name of ['a', 'b']) expect(fs.readFileSync(inFolder(name)).equals(large)).toBe(true);
});

const keepingFs = (name, kept) => ({
  [name]: (fd, buffer, ...rest) => (kept.push(buffer), fs[name](fd, buffer, ...rest)),
});

/** Each gives the runs of a copy, and fills `kept` with the very chunks that it saw. */
const WITNESSES = {
  'a step between writes': (kept) => D.run(read(), write('a'), $into(kept), write('b')),
  'a step after the last write': (kept) => D.run(read(), write('a'), $into(kept)),
  'a tap': (kept) => D.run(read(), write('a'), D.$tap($into(kept)), write('b')),
  'a bridge': (kept) =>
    D.run(read(), write('a'), D.$bridge(keeper((done, item) => done(void kept.push(item))))),
  "a 'data' listener": (kept) =>
    D.run(
      read(),
      write('a').on('data', (chunk) => kept.push(chunk)),
      write('b'),
    ),
  'a second reader': (kept) => {
    const source = read();
    return Promise.all([D.run(source, write('a')), D.run(source, $into(kept))]);
  },
  'a foreign reader': async (kept) => {
    const sink = slowKeeper();
    await D.run(read(), write('a'), sink);
    kept.push(...sink.items);
  },
  'a loop': async (kept) => {
    for await (const chunk of read().pipe(write('a'))) kept.push(chunk);
  },
  'a replaced fs.write': (kept) => D.run(read(), write('a', { fs: keepingFs('write', kept) })),
  'a replaced fs.read': async (kept) => {
    await D.run(read({ fs: keepingFs('read', kept) }), write('a'));
    kept.pop();
  },
};

test.each(Object.entries(WITNESSES))('chunks that %s has seen never change', async (_, copy) => {
  const kept = [];
  await copy(kept);
  expect(Buffer.concat(kept).equals(content)).toBe(true);
  expect(isCopy('a')).toBe(true);
});

test('chunks that a listener sees, who comes in the middle of a copy, never change', async () => {
  const kept = [];
  const middle = write('a');
  const { read: original } = fs;
  let calls = 0;
  jest.spyOn(fs, 'read').mockImplementation((...args) => {
    if (++calls === 100) middle.on('data', (chunk) => kept.push(chunk));
    original(...args);
  });
  await D.run(read(), middle, write('b'));
  const seen = Buffer.concat(kept);
  expect(seen.length).toBeGreaterThan(content.length / 2);
  expect(seen.equals(content.subarray(-seen.length))).toBe(true);
  expect(['a', 'b'].map(isCopy)).toEqual([true, true]);
});
