const fs = require('node:fs');
const { PassThrough } = require('node:stream');
const { pipeline } = require('node:stream/promises');
const { pathToFileURL } = require('node:url');
const D = require('steamduct');
const { from, range, rejection, runScript, steady, until, useFolder } = require('../../support/streams');
const { $failAt, $slow, linesOf, probe, saved, textOf } = require('./tools');

const { new_stream, run } = D;
const inFolder = useFolder();
const error = new Error('bad item');
let file;
beforeEach(() => {
  file = saved(inFolder('old'), 'old\n');
});
const write = (...hints) => new_stream('write', 'lines', ...hints, { file });
const expectUntouched = () => expect([fs.readdirSync(inFolder()), textOf(file)]).toEqual([['old'], 'old\n']);

describe('a destination is not truncated', () => {
  test('until its first item arrives', async () => {
    const sink = write();
    expect(await steady(() => textOf(file))).toBe('old\n');
    await run(sink.end('new'));
    expect(textOf(file)).toBe('new\n');
  });

  test('until a clean end arrives', async () => {
    await run(from([]), write());
    expect(textOf(file)).toBe('');
  });

  test.each([
    ['the source is missing', () => run(new_stream({ file: inFolder('missing') }), write())],
    ['the source is a directory', () => run(new_stream({ file: inFolder() }), write())],
    ['the first item fails above', () => run(from([1]), $failAt(1, error), write())],
    ['the first item cannot be written', () => run(from([{}]), new_stream('write', { file }))],
    ['the run was aborted before', () => run(from([1]), write(), { signal: AbortSignal.abort() })],
    ['it is destroyed', () => run(write().destroy())],
    ['a foreign source fails', () => pipeline(fs.createReadStream(inFolder('missing')), write())],
  ])('when %s', async (_name, start) => {
    await rejection(start());
    await steady(() => textOf(file));
    expectUntouched();
  });

  test('or made, when the run fails before its first item', async () => {
    const sink = new_stream('write', { file: inFolder('sub', 'new') }, { mkdir: true });
    await rejection(run(new_stream({ file: inFolder('missing') }), sink));
    expectUntouched();
  });
});

describe("'atomic'", () => {
  test('replaces the file only at the end', async () => {
    const sink = write('atomic');
    sink.write('new');
    await until(() => fs.readdirSync(inFolder()).length === 2);
    expect(textOf(file)).toBe('old\n');
    await run(sink.end());
    expect([fs.readdirSync(inFolder()), textOf(file)]).toEqual([['old'], 'new\n']);
  });

  test.each(['600', '755', '666', '444'])('keeps the mode %s', async (mode) => {
    fs.chmodSync(file, mode);
    await run(from(['new']), write('atomic'));
    expect((fs.statSync(file).mode & 0o777).toString(8)).toBe(mode);
  });

  test.each([
    ['above', () => run(from(range(50_000)), $failAt(40_000, error), write('atomic'))],
    ['below', () => run(from(range(50_000)), write('atomic'), $failAt(10_000, error))],
    [
      'at the end above',
      () =>
        run(
          from([1]),
          D.$('stop', (send) => send.error(error)),
          write('atomic'),
        ),
    ],
    ['above a tap', () => run(from(range(50_000)), $failAt(40_000, error), D.$tap(write('atomic')))],
    [
      'in a sibling track',
      () =>
        run(
          from(range(50_000)),
          D.$select(() => ({ key: [0, 1] }), [write('atomic'), $failAt(10_000, error)]),
        ),
    ],
  ])('leaves the old file and no other after a failure %s', async (_name, start) => {
    expect(await rejection(start())).toBe(error);
    expectUntouched();
  });

  test('leaves the old file when a synchronous step below fails on a short input', async () => {
    await rejection(run(from([1, 2]), write('atomic'), $failAt(2, error)));
    expectUntouched();
  });

  test('leaves no temporary file after an abort', async () => {
    const controller = new AbortController();
    const failure = rejection(run(probe().stream, $slow(), write('atomic'), { signal: controller.signal }));
    await until(() => fs.readdirSync(inFolder()).length === 2);
    controller.abort();
    await failure;
    expectUntouched();
  });

  test.each(['an uncaught failure', 'process.exit', 'a stall'])(
    'leaves no temporary file after %s',
    async (way) => {
      await runScript(
        (D, file, way) => {
          const source = D.new_stream();
          source.pipe(D.new_stream('write', 'atomic', { file }));
          source.write('new');
          const timer = setInterval(() => {
            if (require('node:fs').readdirSync(require('node:path').dirname(file)).length < 2) return;
            clearInterval(timer);
            if (way === 'process.exit') process.exit(1);
            if (way === 'an uncaught failure') source.destroy(new Error('bad'));
          }, 2);
        },
        file,
        way,
      );
      expectUntouched();
    },
  );

  test('may rewrite the file that the chain reads', async () => {
    saved(file, linesOf(range(200_000)));
    await run(
      new_stream('lines', { file }),
      D.$map((line) => Number(line) + 1),
      write('atomic'),
    );
    expect(textOf(file)).toBe(linesOf(range(200_001).slice(1)));
  });
});

describe.each(['write', 'append'])('to %s to the file that the chain reads is refused', (hint) => {
  const sink = (name = file) => new_stream(hint, { file: name });
  const read = () => new_stream({ file });
  async function expectRefusal(running) {
    expect(await rejection(running)).toMatchObject({
      code: 'ERR_SAME_FILE',
      message: expect.stringContaining('atomic'),
    });
    expect(textOf(file)).toBe('old\n');
  }

  test.each([
    ['its name', () => file],
    ['a detour', () => `${inFolder()}/./old`],
    ['its URL', () => pathToFileURL(file)],
    ['a symbolic link', (link) => fs.symlinkSync(file, link) ?? link],
    ['a hard link', (link) => fs.linkSync(file, link) ?? link],
  ])('by %s', (_name, nameOf) => expectRefusal(run(read().pipe(sink(nameOf(inFolder('link')))))));

  test.each([
    ['after the read has ended', () => run(read(), D.$collect(), D.$spread(), sink())],
    ['when no item is left', () => run(read(), D.$drop(), sink())],
    ['from a nested pipeline', () => run(new_stream({ pipeline: [read(), D.$pass()] }).pipe(sink()))],
    ['in a nested pipeline', () => run(read().pipe(new_stream({ pipeline: [D.$pass(), sink()] })))],
    ['in a tap', () => run(read(), D.$tap(sink()))],
    [
      'in a track',
      () =>
        run(
          read(),
          D.$select(() => ({ key: 0 }), [sink()]),
        ),
    ],
    ['past a foreign member', () => run(read(), new PassThrough(), sink())],
    ['in stream.pipeline', () => pipeline(read(), D.$pass(), sink())],
    ["from Node's read stream as a member", () => run(fs.createReadStream(file), sink())],
    ['as the other side of $lockstep', () => run(from(['a']), D.$lockstep(read()), D.$as_line(), sink())],
  ])('%s', (_name, start) => expectRefusal(start()));
});

describe('two writes of one chain to the same file', () => {
  const onTracks = (...writes) =>
    run(
      from(range(4)),
      D.$select((n) => ({ key: n % 2 }), writes),
    );
  const to = (name, hints = 'write', settings = {}) =>
    new_stream(...hints.split(' '), 'lines', { file: name }, settings);
  const refusal = { code: 'ERR_SAME_FILE', message: expect.stringContaining('two streams') };

  test.each([
    ['write', 'write'],
    ['write', 'append'],
    ['write atomic', 'write atomic'],
    ['append atomic', 'append'],
  ])('are refused as %j and %j', async (one, other) => {
    expect(await rejection(onTracks(to(file, one), to(file, other)))).toMatchObject(refusal);
    expectUntouched();
  });

  test.each([
    ['a symbolic link', fs.symlinkSync],
    ['a hard link', fs.linkSync],
  ])('are refused by way of %s', async (_name, link) => {
    link(file, inFolder('link'));
    expect(await rejection(run(from([1]), to(file), to(inFolder('link'))))).toMatchObject(refusal);
    expect(textOf(file)).toBe('old\n');
  });

  test.each(['new', 'folder/new'])('are refused before %s is made', async (name) => {
    const sink = () => to(inFolder(name), 'write', { mkdir: true });
    expect(await rejection(run(from([1]), D.$tap(sink()), sink()))).toMatchObject(refusal);
    expectUntouched();
  });

  test('may both append', async () => {
    await onTracks(to(file, 'append'), to(file, 'append'));
    expect(textOf(file).split('\n').sort()).toEqual(['', '0', '1', '2', '3', 'old']);
  });

  test('may each have a part of it', async () => {
    await onTracks(...[0, 4].map((start) => to(file, 'write', { flags: 'r+', start })));
    expect(textOf(file)).toBe('0\n2\n1\n3\n');
  });

  test('may go to a device', async () => {
    await expect(onTracks(to('/dev/null'), to('/dev/null'))).resolves.toBeUndefined();
  });

  test('can be one stream that two tracks share', async () => {
    const shared = to(file);
    await onTracks(shared, shared);
    expect(textOf(file)).toBe('0\n1\n2\n3\n');
  });
});

test('a file may be written once another chain has read it', async () => {
  const lines = await new_stream('lines', { file }).toArray();
  await run(from([...lines, 'new']), write());
  expect(textOf(file)).toBe('old\nnew\n');
});

test('a device may be read and written', async () => {
  await expect(
    run(new_stream({ file: '/dev/null' }), new_stream('write', { file: '/dev/null' })),
  ).resolves.toBeUndefined();
});

test.each([1, 100_000])('a full disk is an error with %i lines', async (count) => {
  const sink = new_stream('write', 'lines', { file: '/dev/full' });
  expect(await rejection(run(from(range(count)), sink))).toMatchObject({ code: 'ENOSPC' });
});
