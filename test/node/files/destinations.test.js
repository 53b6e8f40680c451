const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const D = require('steamduct');
const { from, openFiles, range, rejection, until, useFolder } = require('../../support/streams');
const { linesOf, saved, textOf } = require('../guarantees/tools');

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
