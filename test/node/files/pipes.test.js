const { randomBytes } = require('node:crypto');
const fs = require('node:fs');
const D = require('steamduct');
const { collect, openFiles, range, rejection, sleep, until, useFolder } = require('../../support/streams');
const { linesOf, saved, textOf } = require('../guarantees/tools');
const { fifo, inShell, startScript } = require('./tools');

const { new_stream, run } = D;
const { O_NONBLOCK, O_RDONLY, O_RDWR } = fs.constants;
const inFolder = useFolder();

describe('a FIFO', () => {
  /** Each starts a stream that waits on the FIFO, and gives the descriptors that it has opened for that. */
  const WAITS = {
    'a read without a writer': (file, signal) => [run(new_stream({ file }), { signal })],
    'a read with a silent writer': (file, signal) => [
      run(new_stream({ file }), { signal }),
      fs.openSync(file, O_RDWR),
    ],
    'a read of a borrowed descriptor': (file, signal) => {
      const fd = fs.openSync(file, O_RDWR);
      return [run(new_stream({ file }, { fd, autoClose: false }), { signal }), fd];
    },
    'a write without a reader': (file, signal) => [run(['a'], new_stream('write', { file }), { signal })],
    'an atomic write without a reader': (file, signal) => [
      run(['a'], new_stream('write', 'atomic', { file }), { signal }),
    ],
    'a write with a stalled reader': (file, signal) => [
      run([Buffer.alloc(1 << 20)], new_stream('write', { file }), { signal }),
      fs.openSync(file, O_RDONLY | O_NONBLOCK),
    ],
  };

  test.each(Object.entries(WAITS))('%s holds no thread, and can be aborted', async (_name, start) => {
    const controller = new AbortController();
    const waits = range(6).map((n) => start(fifo(inFolder(`fifo-${n}`)), controller.signal));
    const errors = Promise.all(waits.map(([running]) => rejection(running)));
    await sleep(30);
    expect(await fs.promises.readFile(saved(inFolder('a'), 'a'), 'utf8')).toBe('a');
    controller.abort();
    expect((await errors).map(({ name }) => name)).toEqual(Array(6).fill('AbortError'));
    for (const fd of waits.flatMap((wait) => wait.slice(1))) fs.closeSync(fd);
    expect(openFiles(inFolder())).toEqual([]);
  });

  test.each(['read', 'write'])('carries all bytes when the %s comes first', async (first) => {
    const [file, bytes] = [fifo(inFolder('fifo')), randomBytes(1_000_000)];
    const after = async (side, start) => (await sleep(side === first ? 0 : 30), start());
    const [chunks] = await Promise.all([
      after('read', () => collect(new_stream({ file }, { highWaterMark: 10_000 }))),
      after('write', () => run([bytes], new_stream('write', { file }, { flush: true }))),
    ]);
    expect([Buffer.concat(chunks).equals(bytes), openFiles(inFolder())]).toEqual([true, []]);
  });

  test('gives what a writer has left in a descriptor, and its end', async () => {
    const file = fifo(inFolder('fifo'));
    const fd = fs.openSync(file, O_RDONLY | O_NONBLOCK);
    fs.writeFileSync(file, 'a\nb\n');
    expect(await collect(new_stream('lines', { file }, { fd }))).toEqual(['a', 'b']);
    expect(openFiles(inFolder())).toEqual([]);
  });

  test('whose reader leaves fails the write by name', async () => {
    const file = fifo(inFolder('fifo'));
    const writing = rejection(run([Buffer.alloc(4 << 20)], new_stream('write', { file })));
    await run(new_stream({ file }), D.$take(1));
    expect(await writing).toMatchObject({ code: 'EPIPE', message: expect.stringContaining(file) });
  });
});

describe.each([
  ['/dev/stdin', {}],
  ['/dev/fd/0', {}],
  ['', { fd: 0 }],
])('reading %j %j', (file, settings) => {
  const echo = (D, file, settings, count) => {
    void process.stdin;
    const lines = D.new_stream('lines', { file }, settings);
    return D.run(lines, D.$take(count), D.$as_line(), process.stdout);
  };

  test('in a child of Node waits for input', async () => {
    const { child, output, done } = startScript(echo, [file, settings, 5]);
    child.stdin.write('a\n');
    await until(() => output.stdout || output.stderr);
    child.stdin.end('b\n');
    expect(await done).toMatchObject({ stdout: 'a\nb\n', stderr: '', status: 0 });
  });

  test('lets the process exit while a socket stays open', async () => {
    const { child, done } = startScript(echo, [file, settings, 1]);
    child.stdin.write('a\n');
    expect(await done).toMatchObject({ stdout: 'a\n', status: 0 });
  });

  test('lets the process exit while a pipe stays open', async () => {
    const command = `exec 4<>${fifo(inFolder('fifo'))}; echo a >&4; "$@" < ${inFolder('fifo')}`;
    expect(await inShell(command, echo, file, settings, 1)).toMatchObject({ stdout: 'a\n', status: 0 });
  });

  test.each(['seq 30000 | "$@"', '"$@" < FILE'])('takes all of %s', async (command) => {
    const text = linesOf(range(30_001).slice(1));
    const { stdout } = await inShell(
      command.replace('FILE', saved(inFolder('a'), text)),
      echo,
      file,
      settings,
      1e9,
    );
    expect(stdout === text).toBe(true);
  });
});

describe.each([
  ['/dev/stdout', {}],
  ['', { fd: 1 }],
])('writing %j %j', (file, settings) => {
  const script = async (D, file, settings) => {
    console.log('first');
    await D.run(Array(200_000).keys(), D.new_stream('write', 'lines', { file }, settings));
    console.log('last');
  };

  test.each(['"$@" | (sleep 0.5; cat)', '"$@"'])(
    'keeps its place among console.log in %s',
    async (command) => {
      const { stdout, stderr } = await inShell(command, script, file, settings);
      expect([stderr, stdout === linesOf(['first', ...range(200_000), 'last'])]).toEqual(['', true]);
    },
  );
});

test.each([
  ['/dev/fd/3', {}],
  ['', { fd: 3, autoClose: false }],
])('a borrowed socket %j %j is read and written, and stays open', async (file, settings) => {
  const script = async (D, file, settings) => {
    const [line] = await D.new_stream('lines', { file }, settings).pipe(D.$take(1)).toArray();
    await D.run([line], D.new_stream('write', { file }, settings));
    require('node:fs').writeSync(3, '!');
  };
  const { child, done } = startScript(script, [file, settings], {
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  child.stdio[3].write('a\n');
  expect((await child.stdio[3].toArray()).join('')).toBe('a!');
  expect(await done).toMatchObject({ stderr: '', status: 0 });
});

test('a device that has nothing yet is asked again', async () => {
  const answers = ['EAGAIN', 'EAGAIN', 'a', ''];
  const read = (_fd, buffer, _offset, _length, _position, done) => {
    const answer = answers.shift();
    process.nextTick(() => (answer === 'EAGAIN' ? done({ code: answer }) : done(null, buffer.write(answer))));
  };
  expect(await collect(new_stream('utf8', { file: '/dev/null' }, { fs: { read } }))).toEqual(['a']);
});

describe('process.stdout', () => {
  test.each([
    ['one string', () => ['x'.repeat(50_000)]],
    ['many strings', () => Array(11).fill('x'.repeat(1000))],
    ['bytes', () => [Buffer.alloc(10_241)]],
  ])('fails when its file takes only a part of %s', async (_name, make) => {
    const script = `(D) => D.run((${make})(), process.stdout).catch(({ code }) => console.error(code))`;
    expect((await inShell(`ulimit -f 10; "$@" > ${inFolder('out')}`, script)).stderr).toBe('EFBIG\n');
  });

  test('gets strings and bytes in order, in a file', async () => {
    const script = async (D) => {
      console.log('ä');
      await D.run(['a', 'é', Buffer.from('b'), new Uint8Array([0, 99]).subarray(1), '', 'd'], process.stdout);
      console.log('!');
    };
    await inShell(`"$@" > ${inFolder('out')}`, script);
    expect(textOf(inFolder('out'))).toBe('ä\naébcd!\n');
  });

  test('gets many small strings in few writes, which a replaced write sees', async () => {
    const script = async (D) => {
      const [chunks, items] = [[], []];
      process.stdout.write = (chunk, done) => (chunks.push(chunk), process.nextTick(done), true);
      await D.run(
        Array(50_000).fill('ab'),
        process.stdout,
        D.$watch((item) => items.push(item)),
      );
      console.error(chunks.length < 5000, chunks.join('').length, items.length);
    };
    expect((await inShell(`"$@" > ${inFolder('out')}`, script)).stderr).toBe('true 100000 50000\n');
  });
});

test('one chain with more targets than descriptors gets advice that fits', async () => {
  const script = (D, folder) => {
    const source = D.new_stream();
    const targets = Array.from({ length: 100 }, (_, n) => D.new_stream('write', { file: `${folder}/${n}` }));
    source.write('a');
    return D.run(source, ...targets).catch(({ message }) => console.log(message));
  };
  expect((await inShell('ulimit -n 64; "$@"', script, inFolder())).stdout).toMatch(
    /^EMFILE.*ulimit -n.*\$partition/,
  );
});
