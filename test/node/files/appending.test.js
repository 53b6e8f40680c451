const fs = require('node:fs');
const D = require('steamduct');
const { range, rejection, until, useFolder } = require('../../support/streams');
const { saved, textOf } = require('../guarantees/tools');
const { startScript } = require('./tools');

const { new_stream, run } = D;
const inFolder = useFolder();
const atomic = (file, library = D) => library.new_stream('append', 'atomic', 'lines', { file });
const linesIn = (file) => textOf(file).split('\n').slice(0, -1).sort();
const written = (sink, item) => new Promise((resolve) => sink.write(item, resolve));

describe("'append', 'atomic'", () => {
  test.each([[undefined], ['old\n'], ['old']])('ten runs at once on %j all arrive', async (old) => {
    const file = inFolder('a');
    if (old) saved(file, old);
    fs.symlinkSync('a', inFolder('link'));
    await Promise.all(range(10).map((n) => run([n], atomic(n % 2 ? file : inFolder('link')))));
    expect(linesIn(file)).toEqual([...range(10).map(String), ...(old ? ['old'] : [])]);
    expect(fs.readdirSync(inFolder())).toEqual(['a', 'link']);
  });

  test('two copies of the package share the queue', async () => {
    let other;
    jest.isolateModules(() => (other = require('steamduct')));
    const file = inFolder('a');
    await Promise.all([D, other, D, other].map((library, n) => library.run([n], atomic(file, library))));
    expect(linesIn(file)).toEqual(['0', '1', '2', '3']);
  });

  test('one that is idle holds up no other, and builds on what they have written', async () => {
    const file = saved(inFolder('a'), 'old\n');
    const idle = atomic(file);
    await written(idle, 'idle');
    await run(['replaced'], new_stream('write', 'atomic', { file }));
    await run(['quick'], atomic(file));
    await run(idle.end());
    expect(textOf(file)).toBe('replaced\nquick\nidle\n');
  });

  test.each([false, true])('runs may take two files in opposite order, with atomic: %p', async (isWhole) => {
    const [a, b] = [inFolder('a'), inFolder('b')];
    await Promise.all([
      run([1], atomic(a), atomic(b), { atomic: isWhole }),
      run([2], atomic(b), atomic(a), { atomic: isWhole }),
    ]);
    expect([linesIn(a), linesIn(b)]).toEqual([
      ['1', '2'],
      ['1', '2'],
    ]);
  });

  test('one that fails leaves the others whole', async () => {
    const file = inFolder('a');
    const failing = atomic(file);
    await written(failing, 'lost');
    const others = Promise.all([1, 2].map((n) => run([n], atomic(file))));
    await rejection(run(failing.destroy(new Error('bad'))));
    await others;
    expect([linesIn(file), fs.readdirSync(inFolder())]).toEqual([['1', '2'], ['a']]);
  });

  test.each([
    ['added to', 'old\n', (file) => fs.appendFileSync(file, 'theirs\n'), 'old\ntheirs\n'],
    ['replaced', 'old\n', (file) => fs.renameSync(saved(`${file}2`, 'new\n'), file), 'new\n'],
    ['made', undefined, (file) => saved(file, 'new\n'), 'new\n'],
  ])('fails if someone else has %s the file', async (_name, old, change, expected) => {
    const file = inFolder('a');
    if (old) saved(file, old);
    const sink = atomic(file);
    await written(sink, 'ours');
    change(file);
    expect(await rejection(run(sink.end()))).toMatchObject({
      code: 'ERR_FILE_CHANGED',
      message: expect.stringContaining(file),
    });
    expect([textOf(file), fs.readdirSync(inFolder())]).toEqual([expected, ['a']]);
    await run(['again'], atomic(file));
    expect(textOf(file)).toBe(`${expected}again\n`);
  });

  test('of processes that race, exactly the runs that resolve are in the file', async () => {
    const file = inFolder('a');
    const script = async (D, file, name) => {
      console.error('ready');
      await process.stdin.toArray();
      for (let n = 0; n < 25; n++) {
        await D.run([name + n], D.new_stream('append', 'atomic', 'lines', { file })).then(
          () => console.log(name + n),
          (error) => error.code === 'ERR_FILE_CHANGED' || console.log(error),
        );
      }
    };
    const racers = ['a', 'b', 'c'].map((name) => startScript(script, [file, name]));
    await until(() => racers.every(({ output }) => output.stderr));
    const endings = await Promise.all(racers.map(({ child, done }) => (child.stdin.end(), done)));
    expect(linesIn(file)).toEqual(endings.flatMap(({ stdout }) => stdout.split('\n').slice(0, -1)).sort());
    expect(fs.readdirSync(inFolder())).toEqual(['a']);
  });
});

describe.each([[[]], [['atomic']]])("'append', 'lines' with the hints %j", (hints) => {
  const appended = async (old, items, more = []) => {
    const file = saved(inFolder('a'), old);
    await run(items, new_stream('append', 'lines', ...hints, ...more, { file }));
    return fs.readFileSync(file);
  };

  test.each([
    ['one', 'one\ntwo\n'],
    ['one\n', 'one\ntwo\n'],
    ['one\r\n', 'one\r\ntwo\n'],
    ['one\r', 'one\r\ntwo\n'],
    ['', 'two\n'],
    ['\ufeff', '\ufefftwo\n'],
  ])('starts a new line after %j', async (old, expected) => {
    for (const encoding of ['utf8', 'utf16le'])
      expect(await appended(Buffer.from(old, encoding), ['two'], [encoding])).toEqual(
        Buffer.from(expected, encoding),
      );
  });

  test('adds nothing without an item', async () => {
    expect(String(await appended('one', []))).toBe('one');
  });

  test('adds one line end for runs that start together', async () => {
    const file = saved(inFolder('a'), 'old');
    await Promise.all(range(5).map((n) => run([n], new_stream('append', 'lines', ...hints, { file }))));
    expect(linesIn(file)).toEqual(['0', '1', '2', '3', '4', 'old']);
  });
});

test("flags: 'a' with 'lines' starts a new line too, and an append of text does not", async () => {
  const file = saved(inFolder('a'), 'one');
  await run(['+'], new_stream('append', { file }));
  await run(['two'], new_stream('write', 'lines', { file }, { flags: 'a' }));
  expect(textOf(file)).toBe('one+\ntwo\n');
});
