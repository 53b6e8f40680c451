const { randomBytes } = require('node:crypto');
const fs = require('node:fs');
const { pathToFileURL } = require('node:url');
const D = require('steamduct');
const { collect, from, openFiles, rejection, until, useFolder } = require('../../support/streams');
const { event, saved, textOf } = require('../guarantees/tools');

const { new_stream, run } = D;
const inFolder = useFolder();
let file;
beforeEach(() => {
  file = inFolder('out');
});
const write = (items, hints = [], settings = {}) =>
  run(from(items), new_stream(...(hints.includes('append') ? [] : ['write']), ...hints, { file }, settings));
const written = (...args) => write(...args).then(() => textOf(file));
const modeOf = (name) => fs.statSync(name).mode & 0o777;

test('strings and bytes mix, in order, over a longer old file', async () => {
  saved(file, 'a much longer old text');
  const view = new Uint8Array([0, 99, 0]).subarray(1, 2);
  expect(await written(['ä', Buffer.from('b'), '', view, Buffer.alloc(0), 'd'])).toBe('äbcd');
});

test('items of any size keep their order', async () => {
  const items = [1, 70_000, 3, 3 << 20, 5, 1 << 20].flatMap((size) => [randomBytes(size), '€'.repeat(size)]);
  await write(items);
  expect(fs.readFileSync(file).equals(Buffer.concat(items.map((item) => Buffer.from(item))))).toBe(true);
});

test('chained writes make equal copies', async () => {
  const bytes = randomBytes(5 << 20);
  const copies = ['a', 'b', 'c'].map((name) => new_stream('write', { path: pathToFileURL(inFolder(name)) }));
  await event(
    copies.reduce((above, below) => above.pipe(below), new_stream({ file: saved(file, bytes) })),
    'close',
  );
  for (const name of 'abc') expect(fs.readFileSync(inFolder(name)).equals(bytes)).toBe(true);
});

test.each([[{ a: 1 }], [42], [['a']], [D.NULL], [true]])(
  "%p is an error that points to 'lines'",
  async (item) => {
    expect(await rejection(write(['fine', item]))).toMatchObject({
      code: 'ERR_BAD_ITEM',
      message: expect.stringContaining("'lines'"),
    });
    expect(openFiles(inFolder())).toEqual([]);
  },
);

test("'lines' writes each item as $as_line would, and passes the item itself on", async () => {
  const items = [
    'a',
    '',
    'b\n',
    1,
    { a: [D.NULL] },
    D.NULL,
    false,
    Buffer.from([255]),
    new Date(0),
    Symbol('s'),
  ];
  expect(await collect(from(items).pipe(new_stream('write', 'lines', { file })))).toEqual(items);
  const lines = await collect(from(items).pipe(D.$as_line()));
  expect(fs.readFileSync(file)).toEqual(Buffer.concat(lines.map((line) => Buffer.from(line))));
});

test("'lines' fails on an item that has no JSON", async () => {
  const cycle = {};
  cycle.self = cycle;
  expect((await rejection(write([cycle], ['lines']))).message).toMatch(/circular|cycle/i);
});

describe('encodings', () => {
  test.each(['utf8', 'utf16le', 'latin1'])('%s writes text and lines', async (encoding) => {
    await write(['ä', 'b'], [encoding]);
    expect(fs.readFileSync(file)).toEqual(Buffer.from('äb', encoding));
    await write(['ä', 1], ['lines'], { encoding });
    expect(fs.readFileSync(file)).toEqual(Buffer.from('ä\n1\n', encoding));
  });

  test.each(['hex', 'base64'])('%s decodes each item', async (encoding) => {
    expect(
      await written(
        ['a', 'bc', 'd'].map((text) => Buffer.from(text).toString(encoding)),
        [encoding],
      ),
    ).toBe('abcd');
  });

  test.each(['latin1', 'ascii'])('%s refuses a character that it lacks', async (encoding) => {
    expect((await rejection(write(['€'], [encoding]))).message).toMatch(/€|20AC/i);
  });

  test('a surrogate pair may be cut between two items', async () => {
    expect(await written('😀'.split(''))).toBe('😀');
  });

  test('write takes an encoding of its own', async () => {
    await run(new_stream('write', { file }).end('6162', 'hex'));
    expect(textOf(file)).toBe('ab');
  });
});

describe("'append'", () => {
  test('makes the file, adds to it, and leaves it alone with no items', async () => {
    expect(await written([], ['append'])).toBe('');
    expect(await written(['a'], ['append'])).toBe('a');
    expect(await written([1], ['append', 'lines'])).toBe('a\n1\n');
    expect(await written([], ['append'])).toBe('a\n1\n');
  });

  test('two appends at once lose and tear no line', async () => {
    await Promise.all(
      ['a', 'b'].map((letter) => write(Array(30_000).fill(letter.repeat(70)), ['append', 'lines'])),
    );
    const lines = textOf(file).trimEnd().split('\n');
    expect([lines.length, new Set(lines).size]).toEqual([60_000, 2]);
  });
});

describe('settings', () => {
  test('mkdir makes the folders, which an error suggests', async () => {
    file = inFolder('a', 'b', 'out');
    expect(await rejection(write(['x']))).toMatchObject({
      code: 'ENOENT',
      message: expect.stringContaining('mkdir'),
    });
    expect(await written(['x'], [], { mkdir: true })).toBe('x');
    expect(await written(['y'], ['append'], { mkdir: true })).toBe('xy');
  });

  test('flags, start, mode and flush', async () => {
    expect(await written(['abc'], [], { flags: 'wx', mode: 0o600, flush: true })).toBe('abc');
    expect(modeOf(file)).toBe(0o600);
    expect(await rejection(write(['x'], [], { flags: 'wx' }))).toMatchObject({ code: 'EEXIST' });
    expect(await written(['X'], [], { flags: 'r+', start: 1 })).toBe('aXc');
    expect(await written(['d'], [], { flags: 'a' })).toBe('aXcd');
  });

  test.each([true, false])('fd with autoClose: %p', async (autoClose) => {
    const fd = fs.openSync(inFolder('other'), 'w');
    await write(['a'], [], { fd, autoClose });
    expect([fs.readdirSync(inFolder()), textOf(inFolder('other'))]).toEqual([['other'], 'a']);
    expect(openFiles(inFolder())).toHaveLength(autoClose ? 0 : 1);
    if (!autoClose) fs.closeSync(fd);
  });

  test('signal aborts, and the file is closed', async () => {
    const controller = new AbortController();
    const sink = new_stream('write', { file }, { signal: controller.signal });
    const failure = rejection(run(sink));
    sink.write('a');
    await until(() => fs.existsSync(file));
    controller.abort();
    expect([(await failure).name, openFiles(inFolder())]).toEqual(['AbortError', []]);
  });
});
