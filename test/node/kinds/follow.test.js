const fs = require('node:fs');
const { $watch, new_stream, run } = require('steamduct');
const { openFiles, range, rejection, runScript, sleep, until, useFolder } = require('../../support/streams');

const at = useFolder();
const write = (data, name = 'log') => fs.writeFileSync(at(name), data);
const append = (data, name = 'log') => fs.appendFileSync(at(name), data);
const rotate = (name = 'log.1') => fs.renameSync(at('log'), at(name));
/** Long enough for a look at the file. A slower machine only makes the test easier. */
const aLook = () => sleep(130);

let stop;
let ending;
beforeEach(() => ([stop, ending] = [new AbortController(), undefined]));
afterEach(async () => {
  stop.abort();
  await ending;
  jest.restoreAllMocks();
  expect(openFiles(at())).toEqual([]);
});

/** Follows the log. The result waits until these are the items so far. */
function follow(settings, hints = ['lines']) {
  const items = [];
  const source = new_stream(...hints, { file: at('log') }, { follow: true, ...settings });
  ending = rejection(
    run(
      source,
      $watch((item) => void items.push(String(item))),
      { signal: stop.signal },
    ),
  );
  return async (...expected) => {
    await until(() => items.length >= expected.length);
    expect(items).toEqual(expected);
  };
}

test.each([
  [['lines'], ['a', 'bé']],
  [[], ['a\n', 'bé\n']],
])('with %j it waits for more, and holds a line until its end', async (hints, expected) => {
  write(Buffer.from('a\nbé').subarray(0, -1));
  const sees = follow({}, hints);
  await aLook();
  await sees(expected[0]);
  append(Buffer.from('é\n').subarray(1));
  await sees(...expected);
  stop.abort();
  expect((await ending).name).toBe('AbortError');
});

test('CRLF in two writes is one line end, and a matcher in two is found', async () => {
  write('a\r');
  const [sees, seesMatched] = [follow(), follow({ matcher: '\r\n' })];
  await sees('a');
  append('\nb\r\n');
  await sees('a', 'b');
  await seesMatched('a', 'b');
});

test.each([
  ['shorter', 'c\n', ['c']],
  ['as long', 'cde\n', ['cde']],
  ['longer', 'cde\nfgh\n', ['cde', 'fgh']],
])('after a truncation, %s content is read from its start', async (_what, text, lines) => {
  write('a\nbb');
  const sees = follow();
  await sees('a');
  write(text);
  await sees('a', 'bb', ...lines);
});

test('a truncation within a character does not end it', async () => {
  write(Buffer.from('a\nbé').subarray(0, -1));
  const sees = follow();
  await sees('a');
  write('c\n');
  await sees('a', 'b\ufffd', 'c');
});

test("a rotation loses none of the old file's last lines", async () => {
  write('a\n');
  const sees = follow();
  await sees('a');
  append('b\n');
  rotate();
  await sees('a', 'b');
  write('');
  append('c', 'log.1');
  await aLook();
  append('c\nno end', 'log.1');
  append('d\n');
  await sees('a', 'b', 'cc', 'no end', 'd');
  append('late\n', 'log.1');
  await sees('a', 'b', 'cc', 'no end', 'd', 'late');
  fs.rmSync(at('log.1'));
  await until(() => openFiles(at()).length === 1);
});

test('an old file too short to tell its encoding is not lost', async () => {
  write('a');
  const sees = follow();
  await until(() => openFiles(at()).length === 1);
  rotate();
  write('b\n');
  await sees('a', 'b');
});

test('a reader that pauses through several rotations misses no file', async () => {
  const first = range(20_000).map(String);
  write(`${first.join('\n')}\n`);
  const stream = new_stream('lines', { file: at('log') }, { follow: true, highWaterMark: 1000 });
  const lines = [];
  for await (const line of stream) {
    if (lines.push(line) === 1) {
      for (const n of [1, 2, 3]) {
        rotate(`log.${n}`);
        write(`file ${n}\n`);
        await until(() => openFiles(at()).length === n + 1);
      }
    }
    if (line === 'file 3') break;
  }
  expect(lines.join()).toBe([...first, 'file 1', 'file 2', 'file 3'].join());
  await until(() => openFiles(at()).length === 0);
});

test('a file that is deleted and made anew, or a link that is turned, is followed', async () => {
  write('a\n');
  const sees = follow();
  await sees('a');
  fs.rmSync(at('log'));
  write('b\n', 'target');
  fs.symlinkSync(at('target'), at('log'));
  await sees('a', 'b');
  append('c\n', 'target');
  await sees('a', 'b', 'c');
});

test('it waits for a file that is missing, and says so', async () => {
  const warn = jest.spyOn(require('#platform').platform, 'warn').mockImplementation(() => {});
  const sees = follow({ start: 1 });
  await until(() => warn.mock.calls.length > 0);
  write('ab\n');
  await sees('ab');
  expect(warn.mock.calls).toEqual([[expect.stringContaining('does not exist yet')]]);
});

test.each(['utf8', 'utf16le'])(
  'each file may have a byte-order mark of %s, also with start',
  async (encoding) => {
    const bytes = (text) => Buffer.from(text, encoding);
    write(bytes('\ufeffold\na\nb'));
    const sees = follow({ start: bytes('\ufeffold\n').length });
    await sees('a');
    rotate();
    write(bytes('\ufeffc\n'));
    await sees('a', 'b', 'c');
    write(Buffer.from('\ufeffdddd\n', encoding === 'utf8' ? 'utf16le' : 'utf8'));
    expect((await ending).code).toBe('ERR_FILE_CHANGED');
  },
);

test('a line without an end does not fill the memory', async () => {
  write(`a\n${'b'.repeat(100)}`);
  await follow({ max_length: 10 })('a');
  expect((await ending).code).toBe('ERR_TOO_LONG');
});

test('a folder, and a write to the same file, are errors', async () => {
  const following = (file) => new_stream({ file }, { follow: true });
  expect((await rejection(run(following(at())))).message).toMatch(/is a folder/);
  write('a\n');
  const appending = new_stream('append', { file: at('log') });
  expect((await rejection(run(following(at('log')), appending))).code).toBe('ERR_SAME_FILE');
});

test('after $take or a signal the process exits', async () => {
  write('a\nb\n');
  const script = async ({ $take, $watch, new_stream, run }, file) => {
    const log = (signal) => new_stream('lines', { file }, { follow: true, signal });
    await run(log(), $take(2), $watch(console.log));
    const stop = new AbortController();
    await run(
      log(stop.signal),
      $watch(() => stop.abort()),
    ).catch(({ name }) => console.log(name));
  };
  expect(await runScript(script, at('log'))).toEqual({ stdout: 'a\nb\nAbortError\n', stderr: '', status: 0 });
});

test.each([
  [[], { follow: 1 }],
  [['write'], {}],
  [['gzip'], {}],
  [['hex'], {}],
  [[], { end: 5 }],
  [[], { fd: 0 }],
])('%j with %j is refused at the call', (hints, settings) => {
  expect(() => new_stream(...hints, { file: at('log') }, { follow: true, ...settings })).toThrow(
    expect.objectContaining({ code: 'ERR_BAD_ARGUMENT' }),
  );
});
