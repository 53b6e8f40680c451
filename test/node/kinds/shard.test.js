const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const zlib = require('node:zlib');
const fc = require('fast-check');
const { $take, new_stream, run } = require('steamduct');
const { collect, openFiles, range, rejection, useFolder } = require('../../support/streams');

const at = useFolder();
const lines = (settings) => new_stream('lines', { file: at('a') }, settings);
const shards = (count, settings) =>
  Promise.all(range(count).map((index) => collect(lines({ ...settings, shard: [index, count] }))));

afterEach(() => expect(openFiles(at())).toEqual([]));

const utf16 = (text) => Buffer.from(text, 'utf16le');
// Among them: what looks like a mark, a sign of another format or, at an odd place in UTF-16, a line end.
const PIECES = [
  '\n',
  '\r',
  '\r\n',
  '-',
  '--',
  'a',
  'é',
  '\ufeff',
  '😀',
  '\u0a00\u0100',
  '\u0100\u0a0d',
  'ÿþ',
  'ï»¿',
  'a\0b\0',
  'PK\x03\x04',
];
const WAYS = [
  [(text) => Buffer.from(`${'x'.repeat(1024)}${text}`), {}],
  [(text) => Buffer.from(`\ufeff${text}`), {}],
  [(text) => Buffer.from(text), { encoding: 'utf-8' }],
  [(text) => Buffer.from(text), { encoding: 'buffer' }],
  [(text) => utf16(`\ufeff${text}`), {}],
  [(text) => utf16(`\ufeff${text}`).swap16(), { encoding: 'latin1' }],
  [(text) => utf16(`ab${text}`), {}],
  [(text) => utf16(`a${text}`).swap16(), { encoding: 'utf-16be' }],
  [(text) => Buffer.from(`a${text}`, 'latin1'), { encoding: 'windows-1252' }],
  [(text) => Buffer.from(`a${text}`, 'latin1'), { encoding: 'shift_jis', invalid: 'replace' }],
];

test('all shards together give the lines of one read', async () => {
  const texts = fc
    .array(fc.constantFrom(...PIECES), { maxLength: 40, size: 'max' })
    .map((pieces) => pieces.join(''));
  const matchers = fc.constantFrom(undefined, undefined, '\n', '--', '\r\n', '\n\n', '-\n-');
  const property = fc.asyncProperty(
    texts,
    fc.constantFrom(...WAYS),
    matchers,
    fc.integer({ min: 1, max: 14 }),
    async (text, [encode, way], matcher, count) => {
      fs.writeFileSync(at('a'), encode(text));
      const settings = { ...way, matcher };
      expect((await shards(count, settings)).flat()).toEqual(await collect(lines(settings)));
    },
  );
  await fc.assert(property, { seed: 14, numRuns: 120 });
});

test.each(['', '\n', '\ufeff', 'a', 'a\r\n\r\nb\r', '\ufeff\ufeffa\n\ufeffb'])(
  'more shards than bytes in %j',
  async (text) => {
    fs.writeFileSync(at('a'), text);
    expect((await shards(25)).flat()).toEqual(await collect(lines()));
  },
);

test('lines around the size of what is searched at once, and far longer', async () => {
  for (const length of [16_383, 16_384, 16_385, 100_000]) {
    const expected = ['a'.repeat(2 * length), '', 'b'.repeat(length), 'c'];
    fs.writeFileSync(at('a'), expected.join('\r\n'));
    for (const count of [2, 3, 7]) expect((await shards(count)).flat()).toEqual(expected);
  }
});

test('the shares are even, and a shard reads little but its own', async () => {
  fs.writeFileSync(at('a'), '123456789\n'.repeat(100_000));
  expect((await shards(4)).map(({ length }) => length)).toEqual([25_000, 25_000, 25_000, 25_000]);
  let asked = 0;
  const read = (...args) => ((asked += args[3]), fs.read(...args));
  await run(lines({ shard: [5, 10], fs: { read } }));
  expect(asked).toBeLessThan(150_000);
  expect(await collect(lines({ shard: [0, Number.MAX_SAFE_INTEGER] }))).toEqual([]);
  await run(lines({ shard: [1, 2], highWaterMark: 100 }), $take(1));
});

test.each([
  ['gzip data', zlib.gzipSync('a\nb\nc\n'), /gzip/],
  ['UTF-16 without a mark', utf16('日本 語\n日本 語\n'), /utf-16le/],
])('every shard refuses %s', async (_what, bytes, message) => {
  fs.writeFileSync(at('a'), bytes);
  for (const index of range(3))
    expect((await rejection(run(lines({ shard: [index, 3] })))).message).toMatch(message);
});

test('a missing file, a FIFO and a write to the same file are errors', async () => {
  const first = () => lines({ shard: [0, 2] });
  expect((await rejection(run(first()))).code).toBe('ENOENT');
  execFileSync('mkfifo', [at('a')]);
  expect((await rejection(run(first()))).message).toMatch(/needs a regular file/);
  fs.rmSync(at('a'));
  fs.writeFileSync(at('a'), 'a\nb\n');
  expect((await rejection(run(first(), new_stream('write', { file: at('a') })))).code).toBe('ERR_SAME_FILE');
});

test.each([
  ...[[2, 2], [-1, 2], [0, 0], [0.5, 2], ['0', '2'], [0], 1].map((shard) => [
    ['lines'],
    { shard },
    /\[index, count\]/,
  ]),
  [[], {}, /needs the hint 'lines'/],
  [['write', 'lines'], {}, /unknown setting/],
  [['lines', 'decompress'], {}, /does not go with/],
  [['lines'], { start: 0 }, /do not go together/],
  [['lines'], { follow: true }, /do not go together/],
  [['lines', 'base64'], {}, /cannot find line ends/],
  [['lines'], { encoding: 'iso-2022-jp' }, /cannot find line ends/],
  [['lines'], { encoding: 'shift_jis', matcher: '|' }, /cannot find the matcher/],
])('%j with %j is refused at the call', (hints, settings, message) => {
  expect(() => new_stream(...hints, { file: at('a') }, { shard: [0, 2], ...settings })).toThrow(message);
});
