const { execFileSync } = require('node:child_process');
const { randomBytes } = require('node:crypto');
const fs = require('node:fs');
const { pathToFileURL } = require('node:url');
const D = require('steamduct');
const { collect, from, openFiles, range, rejection, until, useFolder } = require('../../support/streams');
const { event, linesOf, saved, textOf } = require('../guarantees/tools');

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
    expect(await written([1], ['append', 'lines'])).toBe('a1\n');
    expect(await written([], ['append'])).toBe('a1\n');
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

describe.each([[[]], [['atomic']]])('a failing disk, with the hints %j', (hints) => {
  const error = new Error('disk trouble');
  const base = { open: fs.open, close: fs.close };
  const writing = (most) => (fd, bytes, offset, length, position, done) =>
    fs.write(fd, bytes, offset, Math.min(most, length), position, done);
  const failing = (...args) => process.nextTick(args.at(-1), error);
  const failingClose = (fd, done) => fs.close(fd, () => done(error));

  test('short writes are continued', async () => {
    const items = ['abc', Buffer.from('defgh'), 'i'];
    expect(await written(items, hints, { fs: { ...base, write: writing(2) } })).toBe('abcdefghi');
  });

  test('fs may have writev alone', async () => {
    const writev = jest.fn(fs.writev);
    expect(await written(['a', Buffer.from('b')], hints, { fs: { ...base, writev } })).toBe('ab');
    expect(writev).toHaveBeenCalled();
  });

  test.each([
    ['a write of nothing', { write: writing(0) }, { code: 'ERR_SHORT_WRITE' }],
    ['a failed write', { write: failing }, error],
    [
      'a write that throws',
      {
        write: () => {
          throw error;
        },
      },
      error,
    ],
    ['a failed close', { write: fs.write, close: failingClose }, error],
    [
      'a failed write, ahead of the failed close',
      { write: writing(0), close: failingClose },
      { code: 'ERR_SHORT_WRITE' },
    ],
    ['a failed open', { write: fs.write, open: failing }, error],
    ['a failed flush', { write: fs.write, fsync: failing }, error],
  ])('%s is the error', async (_name, methods, expected) => {
    saved(file, 'old');
    expect(
      await rejection(write(['new'], hints, { fs: { ...base, ...methods }, flush: 'fsync' in methods })),
    ).toMatchObject(expected);
    expect([openFiles(inFolder()), fs.readdirSync(inFolder())]).toEqual([[], ['out']]);
    if (hints.length > 0) expect(textOf(file)).toBe('old');
  });

  test('a directory is refused by name', async () => {
    fs.mkdirSync(file);
    expect(await rejection(write(['a'], hints))).toMatchObject({
      code: 'EISDIR',
      message: expect.stringContaining(file),
    });
    expect(fs.readdirSync(inFolder())).toEqual(['out']);
  });
});

test('a full disk is an error that names the file', async () => {
  file = '/dev/full';
  expect(await rejection(write(['a']))).toMatchObject({
    code: 'ENOSPC',
    message: expect.stringContaining(file),
  });
});

describe.each([[[]], [['atomic']]])('links and FIFOs, with the hints %j', (hints) => {
  test.each(['exists', 'is missing'])('a link whose target %s stays a link', async (state) => {
    if (state === 'exists') saved(inFolder('target'), 'old');
    fs.symlinkSync('target', file);
    await write(['new'], hints);
    expect([fs.readlinkSync(file), textOf(inFolder('target'))]).toEqual(['target', 'new']);
  });

  test('a relative link inside a linked folder is followed', async () => {
    fs.mkdirSync(inFolder('deep', 'real'), { recursive: true });
    fs.symlinkSync('deep/real', inFolder('short'));
    fs.symlinkSync('../target', inFolder('deep', 'real', 'link'));
    file = inFolder('short', 'link');
    await write(['new'], hints);
    expect(textOf(inFolder('deep', 'target'))).toBe('new');
  });

  test('a FIFO stays one, and its reader gets everything', async () => {
    execFileSync('mkfifo', [file]);
    const [text] = await Promise.all([
      fs.promises.readFile(file, 'utf8'),
      write(range(50_000), ['lines', ...hints]),
    ]);
    expect([text === linesOf(range(50_000)), fs.statSync(file).isFIFO()]).toEqual([true, true]);
  });
});

describe("'atomic'", () => {
  test('makes a new file with the usual mode, or the given one', async () => {
    await write([], ['atomic']);
    expect(modeOf(file)).toBe(modeOf(saved(inFolder('usual'), '')));
    file = inFolder('sub', 'new');
    await write(['a'], ['atomic'], { mode: 0o600, mkdir: true });
    expect(modeOf(file)).toBe(0o600);
  });

  test('never lets others read the new text of a private file', async () => {
    fs.writeFileSync(file, 'old', { mode: 0o600 });
    const sink = new_stream('write', 'atomic', { file });
    sink.write('secret');
    await until(() => fs.readdirSync(inFolder()).length === 2);
    expect(fs.readdirSync(inFolder()).map((name) => modeOf(inFolder(name)))).toEqual([0o600, 0o600]);
    await run(sink.end());
  });

  test('takes a name of the greatest length', async () => {
    file = inFolder('ä'.repeat(127));
    expect(await written(['a'], ['atomic'])).toBe('a');
  });

  test("with flags: 'wx' keeps an existing file", async () => {
    saved(file, 'old');
    await expect(async () => write(['new'], ['atomic'], { flags: 'wx' })).rejects.toMatchObject({
      code: expect.stringMatching(/EEXIST|ERR_BAD_ARGUMENT/),
    });
    expect(textOf(file)).toBe('old');
  });

  test("with 'append' keeps the old text", async () => {
    saved(file, 'old ');
    expect(await written(['new'], ['append', 'atomic'])).toBe('old new');
  });

  test('of two writes at once, one wins whole', async () => {
    await Promise.all(['a', 'b'].map((letter) => write(Array(3000).fill(letter), ['atomic'])));
    expect(textOf(file)).toMatch(/^(a{3000}|b{3000})$/);
    expect(fs.readdirSync(inFolder())).toEqual(['out']);
  });

  test('an error names the file and not the temporary one', async () => {
    file = inFolder('missing', 'out');
    expect((await rejection(write(['a'], ['atomic']))).message).toContain(file);
  });
});
