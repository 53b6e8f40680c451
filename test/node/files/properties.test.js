const fs = require('node:fs');
const { pathToFileURL } = require('node:url');
const FormData = require('form-data');
const D = require('steamduct');
const { rejection, useFolder } = require('../../support/streams');
const { event, saved, textOf } = require('../guarantees/tools');

const { new_stream, run } = D;
const inFolder = useFolder();

describe('path, bytesRead and bytesWritten', () => {
  test.each([[[]], [['lines']], [['utf8']]])('are there with the hints %j', async (hints) => {
    const [from, to] = [saved(inFolder('a'), 'ä\nb\n'), inFolder('b')];
    const source = new_stream(...hints, { file: pathToFileURL(from) });
    const sink = new_stream('write', 'atomic', ...hints, { file: to });
    expect([source.path, source.bytesRead, sink.path, sink.bytesWritten]).toEqual([from, 0, to, 0]);
    await run(source, sink);
    expect([source.bytesRead, sink.bytesWritten]).toEqual([5, 5]);
  });

  test('count the bytes of a compressed file', async () => {
    const file = inFolder('a.gz');
    const sink = new_stream('write', 'lines', 'gzip', { file });
    await run(Array(1000).fill('line'), sink);
    const source = new_stream('lines', 'decompress', { file });
    await run(source);
    const { size } = fs.statSync(file);
    expect([sink.path, sink.bytesWritten, source.path, source.bytesRead]).toEqual([file, size, file, size]);
  });

  test('count only the range, and only what is appended', async () => {
    const source = new_stream({ file: saved(inFolder('a'), 'abcdef') }, { start: 1, end: 2 });
    const sink = new_stream('append', 'atomic', { file: saved(inFolder('b'), 'old') });
    await run(source, sink);
    expect([source.bytesRead, sink.bytesWritten]).toEqual([2, 2]);
  });

  test("give form-data the file's name, type and length", async () => {
    const form = new FormData();
    form.append('field', new_stream({ file: saved(inFolder('a.txt'), 'content') }));
    const length = await new Promise((resolve) => form.getLength((error, value) => resolve(error ?? value)));
    const body = (await form.pipe(new_stream()).toArray()).join('');
    expect(body).toMatch(/filename="a.txt"\r\nContent-Type: text\/plain\r\n\r\ncontent/);
    expect(length).toBe(body.length);
  });

  test.each([
    [['lines'], {}],
    [[], { end: 1 }],
  ])('do not let form-data announce a wrong length for %j %j', async (hints, settings) => {
    const form = new FormData();
    const source = new_stream(...hints, { file: saved(inFolder('a'), 'a\nb\n') }, settings);
    form.append('field', source);
    expect(await new Promise((resolve) => form.getLength(resolve))).toBe('Unknown stream');
    await event(source.destroy(), 'close');
  });
});

describe.each([[['write']], [['write', 'atomic']], [['append']]])('preserve with %j', (hints) => {
  const attributesOf = (file) => {
    const { mode, atimeNs, mtimeNs } = fs.statSync(file, { bigint: true });
    return [mode, atimeNs / 1000n, mtimeNs / 1000n];
  };

  test.each([
    ['775', '1000000000.123457'],
    ['444', '1700000000.999999'],
    ['600', '-86400'],
  ])('gives a new and an old file the mode %s and the time %s', async (mode, time) => {
    const from = saved(inFolder('a'), 'text');
    fs.chmodSync(from, mode);
    for (const file of [inFolder('new'), saved(inFolder('old'), '')]) {
      fs.utimesSync(from, 5000, time);
      const expected = attributesOf(from);
      await run(['text'], new_stream(...hints, { file }, { preserve: pathToFileURL(from) }));
      expect([attributesOf(file), textOf(file)]).toEqual([expected, 'text']);
    }
  });

  test('keeps the copy of a private file private while it is written', async () => {
    const from = saved(inFolder('a'), '');
    fs.chmodSync(from, 0o600);
    const sink = new_stream(...hints, { file: saved(inFolder('b'), '') }, { preserve: from });
    await new Promise((resolve) => sink.write('secret', resolve));
    const holders = fs.readdirSync(inFolder()).filter((name) => textOf(inFolder(name)));
    expect(holders.map((name) => fs.statSync(inFolder(name)).mode & 0o777)).toEqual([0o600]);
    await run(sink.end());
  });

  test('names a file that is missing, and leaves the target alone', async () => {
    const [file, preserve] = [saved(inFolder('b'), 'old'), inFolder('missing')];
    const error = await rejection(run(['new'], new_stream(...hints, { file }, { preserve })));
    expect(error).toMatchObject({ code: 'ENOENT', message: expect.stringContaining("'preserve'") });
    expect([error.message.includes('mkdir'), textOf(file)]).toEqual([false, 'old']);
  });
});

test.each([[{ preserve: true }], [{ preserve: '' }], [{ preserve: 'a', mode: 0o600 }]])(
  '%j is refused',
  (settings) => {
    expect(() => new_stream('write', { file: 'b' }, settings)).toThrow(/preserve/);
  },
);

describe('a message', () => {
  test.each(['https://me:secret@host/a', 'file://me:secret@host/a'])(
    'hides the password of %s',
    async (file) => {
      for (const start of [async () => new_stream({ file }), () => run([file], D.$read_file())])
        expect(require('node:util').inspect(await rejection(start()))).not.toContain('secret');
    },
  );

  test('spells out the control characters of a path', async () => {
    const { message } = await rejection(run([inFolder(`\x1b[2J${'x'.repeat(300)}`)], D.$read_file()));
    expect(message).toMatch(/^ENAMETOOLONG.*\\u001b\[2J/);
  });
});
