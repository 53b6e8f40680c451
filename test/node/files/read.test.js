const { execFileSync } = require('node:child_process');
const { randomBytes } = require('node:crypto');
const fs = require('node:fs');
const { pathToFileURL } = require('node:url');
const D = require('steamduct');
const {
  collect,
  openFiles,
  range,
  rejection,
  runScript,
  until,
  useFolder,
} = require('../../support/streams');
const { $into, event, linesOf, record, saved } = require('../guarantees/tools');

const { new_stream, run } = D;
const inFolder = useFolder();
const read = (content, hints = [], settings = {}) =>
  collect(new_stream(...hints, { file: saved(inFolder('a'), content) }, settings));
const readText = async (...args) => (await read(...args)).join('');

test.each([0, 1, 65_536, 1 << 20, (3 << 20) + 1])('%i bytes come as Buffers', async (size) => {
  const bytes = randomBytes(size);
  const chunks = await read(bytes, ['read']);
  expect(chunks.every((chunk) => Buffer.isBuffer(chunk) && chunk.length > 0)).toBe(true);
  expect(Buffer.concat(chunks).equals(bytes)).toBe(true);
});

test('the name may be a path, a URL or the text of one, under either key', async () => {
  const name = saved(inFolder('a b#ü'), 'text');
  for (const seed of [{ path: name }, { file: pathToFileURL(name) }, { file: pathToFileURL(name).href }]) {
    expect(await collect(new_stream('utf8', seed))).toEqual(['text']);
  }
});

test('a relative path is taken from the folder at the time of the call', async () => {
  saved(inFolder('a'), 'text');
  const { stdout } = await runScript(async (D, folder) => {
    process.chdir(folder);
    const done = D.run(D.new_stream({ file: 'a' }), process.stdout);
    process.chdir('/');
    await done;
  }, inFolder());
  expect(stdout).toBe('text');
});

describe('encodings', () => {
  test.each(['utf8', 'utf-8', 'UTF-8', 'utf16le', 'ucs2', 'latin1', 'binary', 'hex', 'base64', 'base64url'])(
    '%s gives strings, wherever the chunks are cut',
    async (encoding) => {
      const bytes = Buffer.from('aä€😀!', /16|ucs/.test(encoding) ? 'utf16le' : 'utf8');
      for (const highWaterMark of [1, 5, undefined]) {
        const parts = await read(bytes, [encoding], { highWaterMark });
        expect(parts.every((part) => typeof part === 'string')).toBe(true);
        expect(parts.join('')).toBe(bytes.toString(encoding));
      }
      expect(await readText(bytes, [], { encoding })).toBe(bytes.toString(encoding));
    },
  );

  test('a code page is a setting', async () => {
    expect(await readText(Buffer.from([0x80]), [], { encoding: 'windows-1252' })).toBe('€');
  });

  test("'buffer' and encoding: null give Buffers", async () => {
    expect(await read('a', ['buffer'])).toEqual([Buffer.from('a')]);
    expect(await read('a', [], { encoding: null })).toEqual([Buffer.from('a')]);
  });

  test.each([['utf8'], ['ascii'], ['lines']])('%s refuses bad bytes, and names the way out', async (hint) => {
    const bytes = Buffer.from([0x61, 0xe4, 0x62]);
    expect(await rejection(read(bytes, [hint]))).toMatchObject({
      code: 'ERR_BAD_BYTES',
      message: expect.stringContaining('invalid'),
    });
    expect(await readText(bytes, [hint], { invalid: 'replace' })).toBe('a\ufffdb');
  });

  test('an error in the data names the file', async () => {
    expect((await rejection(read(Buffer.from([0xe4, 0x62]), ['lines']))).message).toContain(inFolder('a'));
  });
});

describe("'lines'", () => {
  test.each([
    ['', []],
    ['\n', ['']],
    ['a\n\nb', ['a', '', 'b']],
    ['\ufeffa\r\nb\rc\n', ['a', 'b', 'c']],
    [Buffer.from('\ufeffä\r\nb', 'utf16le'), ['ä', 'b']],
  ])('splits %j', async (content, lines) => {
    expect(await read(content, ['lines'])).toEqual(lines);
    expect(await read(content, ['lines'], { highWaterMark: 1 })).toEqual(lines);
  });

  test('takes an encoding and the settings of $split', async () => {
    expect(await read(Buffer.from('ä\nö', 'latin1'), ['lines', 'latin1'])).toEqual(['ä', 'ö']);
    expect(await read('a\n\nb', ['buffer', 'lines'])).toEqual(
      ['a', '', 'b'].map((text) => Buffer.from(text)),
    );
    expect(await read('a--b\n', ['lines'], { matcher: '--' })).toEqual(['a', 'b\n']);
    expect(await rejection(read('a\nlong\n', ['lines'], { max_length: 3 }))).toMatchObject({
      code: 'ERR_TOO_LONG',
      line: 2,
    });
  });

  test('lines of bytes stay as they were', async () => {
    const [text, lines] = [linesOf(range(400_000)), []];
    await run(new_stream('buffer', 'lines', { file: saved(inFolder('a'), text) }), $into(lines));
    expect(linesOf(lines) === text).toBe(true);
  });
});

describe('the settings of fs.createReadStream', () => {
  test.each([
    [{ start: 2 }, 'cdef'],
    [{ end: 0 }, 'a'],
    [{ start: 1, end: 3, highWaterMark: 2 }, 'bcd'],
    [{ start: 9 }, ''],
    [{ end: Infinity, flags: 'r', mode: 0o666, autoClose: true, emitClose: true }, 'abcdef'],
  ])('%j', async (settings, text) => expect(await readText('abcdef', [], settings)).toBe(text));

  test('highWaterMark is the size of a chunk', async () => {
    const chunks = [];
    await run(new_stream({ file: saved(inFolder('a'), 'abcde') }, { highWaterMark: 2 }), $into(chunks));
    expect(chunks.map(String)).toEqual(['ab', 'cd', 'e']);
  });

  test.each([true, false])('fd with autoClose: %p', async (autoClose) => {
    const fd = fs.openSync(saved(inFolder('b'), 'other'));
    expect(await readText('', [], { fd, autoClose })).toBe('other');
    expect(openFiles(inFolder())).toEqual(autoClose ? [] : [inFolder('b')]);
    if (!autoClose) fs.closeSync(fd);
  });

  test('fd may be a FileHandle', async () => {
    const fd = await fs.promises.open(saved(inFolder('b'), 'other'));
    expect(await readText('', [], { fd })).toBe('other');
    expect([fd.fd, openFiles(inFolder())]).toEqual([-1, []]);
  });

  test('signal aborts', async () => {
    const controller = new AbortController();
    const source = new_stream(
      { file: saved(inFolder('a'), 'x'.repeat(1000)) },
      { signal: controller.signal, highWaterMark: 1 },
    );
    expect(
      await rejection(
        run(
          source,
          D.$((_chunk) => controller.abort()),
        ),
      ),
    ).toMatchObject({ name: 'AbortError' });
    expect(openFiles(inFolder())).toEqual([]);
    expect(await rejection(read('a', [], { signal: AbortSignal.abort() }))).toMatchObject({
      name: 'AbortError',
    });
  });

  test('fs needs only open, read and close, and short reads do no harm', async () => {
    const shortRead = (fd, buffer, offset, _length, position, done) =>
      fs.read(fd, buffer, offset, 1, position, done);
    expect(await readText('abc', [], { fs: { open: fs.open, read: shortRead, close: fs.close } })).toBe(
      'abc',
    );
  });

  test('a failed read is the error, and the file is closed', async () => {
    const error = new Error('EIO');
    expect(await rejection(read('abc', [], { fs: { ...fs, read: (...args) => args.at(-1)(error) } }))).toBe(
      error,
    );
    expect(openFiles(inFolder())).toEqual([]);
  });
});

test.each([
  ['a missing file', 'ENOENT', () => inFolder('missing')],
  ['a directory', 'EISDIR', () => inFolder()],
  ['a dangling link', 'ENOENT', () => fs.symlinkSync('nowhere', inFolder('link')) ?? inFolder('link')],
  ['a loop of links', 'ELOOP', () => fs.symlinkSync('link', inFolder('link')) ?? inFolder('link')],
])('%s is an error with its path, even with no reader', async (_name, code, make) => {
  const file = make();
  const source = new_stream({ file });
  expect(await event(source, 'error')).toMatchObject({ code, message: expect.stringContaining(file) });
  expect(openFiles(inFolder())).toEqual([]);
});

test.each([0, 1, 2, 3])('a stream destroyed after %i turns leaves no file open', async (turns) => {
  const source = new_stream({ file: saved(inFolder('a'), Buffer.alloc(8 << 20)) });
  for (const _ of range(turns)) await new Promise((resolve) => setImmediate(resolve, _));
  await event(source.destroy(), 'close');
  expect(openFiles(inFolder())).toEqual([]);
});

describe('special files', () => {
  test('a file whose size is given as 0 is read to its end', async () => {
    expect(await collect(new_stream('lines', { file: '/proc/self/status' }))).toContain(
      `Pid:\t${process.pid}`,
    );
  });

  test('an endless device can be stopped', async () => {
    const [chunk] = await collect(new_stream({ file: '/dev/zero' }).pipe(D.$take(1)));
    expect(chunk[0]).toBe(0);
  });

  test('the lines of a FIFO come as they are written', async () => {
    execFileSync('mkfifo', [inFolder('fifo')]);
    const source = new_stream('lines', { file: inFolder('fifo') });
    const lines = record(source, 'data');
    const writer = await fs.promises.open(inFolder('fifo'), 'w');
    await writer.write('one\ntw');
    await until(() => lines.length === 1);
    await writer.write('o');
    await Promise.all([writer.close(), event(source, 'close')]);
    expect(lines).toEqual(['one', 'two']);
  });

  test('an early end does not wait for the writer of a FIFO', async () => {
    execFileSync('mkfifo', [inFolder('fifo')]);
    const writer = fs.openSync(inFolder('fifo'), 'r+');
    fs.writeSync(writer, 'one\n');
    const lines = [];
    await run(new_stream('lines', { file: inFolder('fifo') }), D.$take(1), $into(lines)).finally(() =>
      fs.closeSync(writer),
    );
    expect(lines).toEqual(['one']);
  });
});

test('a slow reader gets smaller chunks, and all the bytes', async () => {
  const [file, bytes, chunks] = [inFolder('large'), randomBytes(1_500_000), []];
  fs.writeFileSync(file, bytes);
  const rest = (chunk, send) => void setTimeout(() => (chunks.push(chunk), send.done()), 25);
  await D.run(D.new_stream({ file }), D.$async(rest));
  expect([chunks[0].length, chunks.at(-2).length]).toEqual([256 * 1024, 32 * 1024]);
  expect(Buffer.concat(chunks).equals(bytes)).toBe(true);
});
