const { spawn } = require('node:child_process');
const { randomBytes } = require('node:crypto');
const { once } = require('node:events');
const fs = require('node:fs');
const { Readable, PassThrough } = require('node:stream');
const { pipeline } = require('node:stream/promises');
const { inspect } = require('node:util');
const D = require('steamduct');
const { thrownBy } = require('../../core/helpers');
const {
  collect,
  from,
  rejection,
  root,
  runScript,
  sleep,
  steady,
  until,
  useFolder,
} = require('../../support/streams');

const inFolder = useFolder();
const $sh = (script, settings) => D.$exec('sh', ['-c', script], { cwd: inFolder(), ...settings });
const contentOf = (name) => (fs.existsSync(inFolder(name)) ? fs.readFileSync(inFolder(name), 'utf8') : '');

async function linesOf(...members) {
  const lines = [];
  await D.run(
    ...members,
    D.$split(),
    D.$watch((line) => lines.push(line)),
  );
  return lines;
}

function isAlive(pid) {
  expect(Number(pid)).toBeGreaterThan(0);
  try {
    return !/\) Z/.test(fs.readFileSync(`/proc/${Number(pid)}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

function endless() {
  const source = (function* () {
    for (;;) yield (source.count++, 'line\n'.repeat(200));
  })();
  return Object.assign(source, { count: 0 });
}

describe('as a stage', () => {
  test('it passes text and bytes through a command', async () => {
    expect(await linesOf(['b\n', Buffer.from('a\n')], D.$exec('sort'))).toEqual(['a', 'b']);
    const chunks = Array.from({ length: 50 }, () => randomBytes(100_000));
    expect(
      Buffer.concat(await collect(from(chunks).pipe(D.$exec('cat')))).equals(Buffer.concat(chunks)),
    ).toBe(true);
  });

  test('it works between foreign streams, and for a writer that comes late', async () => {
    const output = new PassThrough();
    await pipeline(Readable.from(['a', 'b']), D.$exec('tr', ['a-z', 'A-Z']), output);
    expect(String(output.read())).toBe('AB');
    const cat = D.$exec('cat');
    const late = cat.pipe(new PassThrough());
    await sleep(30);
    cat.end('late');
    expect(String(await collect(late))).toBe('late');
  });

  test('a slow reader holds the source back', async () => {
    const source = endless();
    const cat = from(source).pipe(D.$exec('cat'));
    await once(cat, 'readable');
    expect(await steady(() => source.count)).toBeLessThan(20_000);
    await once(cat.destroy(), 'close');
  });

  test.each(['head -n 1', 'read a; exec <&-; sleep 0.1; echo line'])(
    '%s is an early end above',
    async (script) => {
      const source = endless();
      expect([await linesOf(source, $sh(script)), source.next().done]).toEqual([['line'], true]);
    },
  );

  test('a child that exits ends a source that is idle', async () => {
    expect(await linesOf(new PassThrough(), D.$exec('echo', ['a']))).toEqual(['a']);
  });

  test('a child that closes its stdout still gets all its input', async () => {
    await D.run(Array(1000).fill('a'.repeat(1000)), $sh('exec >copy; cat'));
    expect(contentOf('copy').length).toBe(1_000_000);
  });
});

describe('as a source', () => {
  test('no shell reads its arguments', async () => {
    expect(await linesOf(D.$exec('echo', ['$HOME', '*;']))).toEqual(['$HOME *;']);
  });

  test('it takes cwd and env', async () => {
    expect(await linesOf($sh('pwd; echo $A', { env: { A: 'b' } }))).toEqual([inFolder(), 'b']);
    expect(await linesOf(D.$exec('pwd', { cwd: inFolder() }))).toEqual([inFolder()]);
  });

  test('its stdin is empty', async () => {
    expect(await linesOf($sh('cat; echo a'))).toEqual(['a']);
    expect(
      await linesOf(
        ['a', 'b'],
        D.$flat_map((text) => $sh(`cat; echo ${text}`)),
      ),
    ).toEqual(['a', 'b']);
    expect(await collect($sh('cat; echo a').pipe(D.$split()))).toEqual(['a']);
  });

  test('it closes in a chain of pipes', async () => {
    await once(D.$exec('true').resume(), 'close');
    expect(String(await collect($sh('cat; echo a').end().pipe(new PassThrough())))).toBe('a\n');
  });
});

describe('a failure', () => {
  test('has the status and the end of stderr, follows the output, and keeps the old file', async () => {
    fs.writeFileSync(inFolder('old'), 'old');
    const seen = [];
    const error = await rejection(
      D.run(
        $sh('echo a; yes | head -c 1000000 >&2; printf "\\033[8mlast" >&2; exit 3'),
        D.$watch((chunk) => seen.push(String(chunk))),
        D.new_stream('write', 'atomic', { file: inFolder('old') }),
      ),
    );
    expect(error).toMatchObject({ code: 'ERR_COMMAND_FAILED', status: 3, signal: null });
    expect([error.stderr.length, error.stderr.slice(-8)]).toEqual([8192, '\x1b[8mlast']);
    expect(error.message).toMatch(/^\$exec\('sh'\): it exited with status 3\..*\\u001b\[8mlast$/);
    expect([seen, contentOf('old')]).toEqual([['a\n'], 'old']);
  });

  test('keeps the old file of an atomic write above too', async () => {
    fs.writeFileSync(inFolder('old'), 'old');
    const write = D.new_stream('write', 'atomic', { file: inFolder('old') });
    expect([(await rejection(D.run(['new'], write, $sh('cat; exit 3')))).status, contentOf('old')]).toEqual([
      3,
      'old',
    ]);
  });

  test('is not hidden by a child that has stopped reading', async () => {
    expect((await rejection(D.run(endless(), $sh('exit 3')))).status).toBe(3);
  });

  test('has the signal', async () => {
    expect(await rejection(D.run($sh('kill -TERM $$')))).toMatchObject({ status: null, signal: 'SIGTERM' });
  });

  test('is none for a status in ok', async () => {
    expect(await linesOf(['a\n'], D.$exec('grep', ['b'], { ok: [0, 1] }))).toEqual([]);
  });

  test('does not wait for a daemon that holds stderr', async () => {
    const error = await rejection(D.run($sh('sleep 100 >/dev/null & echo $! >pid; echo why >&2; exit 1')));
    process.kill(Number(contentOf('pid')));
    expect(error.stderr).toBe('why\n');
  });

  test.each([
    [() => D.$exec('no-such-program', [], { env: { PATH: '/bin' } }), 'ENOENT', 'PATH'],
    [() => D.$exec('sort -r', [], { env: { PATH: '/bin' } }), 'ENOENT', 'as a list'],
    [() => D.$exec('sort', { cwd: inFolder('none') }), 'ENOENT', 'does not exist'],
    [() => D.$exec(inFolder()), 'EACCES', 'executed'],
    [() => D.$exec('echo', ['a'.repeat(3_000_000)]), 'E2BIG', 'fewer'],
  ])("to start is the system's error (%#)", async (make, code, fix) => {
    expect(await rejection(D.run(['a'], make()))).toMatchObject({
      code,
      message: expect.stringContaining(fix),
    });
  });

  test('shows no password', async () => {
    const url = 'https://me:hunter2@127.0.0.1/';
    expect(inspect(await rejection(D.run(D.$exec(url, [url]))))).not.toContain('hunter2');
    expect((await rejection(D.run($sh(`echo ${url} >&2; exit 1`)))).message).not.toContain('hunter2');
  });

  test('comes of an item that is no text', async () => {
    expect((await rejection(D.run([{}], D.$exec('cat')))).code).toBe('ERR_BAD_ITEM');
  });

  test.each([
    ['the child', 'touch ready; cat >/dev/null; touch complete'],
    ['its descendants', 'cat | (touch ready; cat >/dev/null; touch complete); true'],
    ['one that ignores SIGTERM', '(trap "" TERM; touch ready; cat >/dev/null; touch complete); true'],
  ])('above gives %s no end of input', async (_who, script) => {
    const failure = new Error('above');
    async function* failing() {
      yield 'a\n';
      await until(() => fs.existsSync(inFolder('ready')));
      throw failure;
    }
    expect(await rejection(D.run(failing(), $sh(script, { kill_after: 100 })))).toBe(failure);
    await sleep(50);
    expect(fs.readdirSync(inFolder())).toEqual(['ready']);
  });

  test.each(['yes', 'sleep 100'])('above is not held up by %s, which reads nothing', async (script) => {
    const failure = new Error('above');
    async function* failing() {
      yield 'a\n';
      await sleep(30);
      throw failure;
    }
    expect(await rejection(D.run(failing(), $sh(script), D.$drop()))).toBe(failure);
  });
});

describe.each([
  ['a child', 'echo $$; exec sleep 100'],
  ['one that floods', 'echo $$; exec yes'],
  ['one that ignores SIGTERM', 'trap "" TERM; echo $$; exec sleep 100'],
  ['one that exits with a bad status on SIGTERM', 'trap "exit 7" TERM; echo $$; while :; do sleep 1; done'],
  ['a grandchild', 'sleep 100 & echo $!; wait'],
])('%s is ended and waited for', (_who, script) => {
  const start = (settings) => $sh(script, { kill_after: 50, ...settings }).pipe(D.$split());

  test('after $take', async () => {
    const [pid] = await linesOf(start(), D.$take(1), D.$as_line());
    expect(isAlive(pid)).toBe(false);
  });

  test('after a failure below', async () => {
    const failing = D.$watch((pid) => {
      throw new Error(pid);
    });
    expect(isAlive((await rejection(D.run(start(), failing))).message)).toBe(false);
  });

  test.each(['run', '$exec'])('after an abort of %s', async (whose) => {
    const controller = new AbortController();
    const [own, ofRun] =
      whose === 'run' ? [{}, { signal: controller.signal }] : [{ signal: controller.signal }, {}];
    let pid;
    const aborting = D.$watch((line) => ((pid ??= line), controller.abort()));
    expect((await rejection(D.run(start(own), aborting, ofRun))).code).toBe('ABORT_ERR');
    expect(isAlive(pid)).toBe(false);
  });
});

test.each(['exit', 'SIGTERM'])('a child does not outlive a process that ends by %s', async (way) => {
  const script = (D, way) =>
    D.$exec('sh', ['-c', 'echo $$; exec sleep 100']).on('data', (pid) =>
      process.stdout.write(pid, () => (way === 'exit' ? process.exit(0) : process.kill(process.pid, way))),
    );
  const parent = spawn(process.execPath, ['-e', `(${script})(require('steamduct'), '${way}')`], {
    cwd: root,
  });
  const [[pid], [, signal]] = await Promise.all([once(parent.stdout, 'data'), once(parent, 'exit')]);
  expect(signal).toBe(way === 'exit' ? null : way);
  await until(() => !isAlive(String(pid)));
});

test("with stderr: 'inherit' the child writes to ours", async () => {
  const script = (D) => D.run(D.$exec('sh', ['-c', 'echo note >&2'], { stderr: 'inherit' }));
  expect(await runScript(script)).toEqual({ stdout: '', stderr: 'note\n', status: 0 });
});

test.each([
  [[]],
  [['']],
  [['a', 'b']],
  [['a', [1]]],
  [['a', ['\0']]],
  [['a', [], { ok: 1 }]],
  [['a', { ok: [] }]],
  [['a', { shell: true }]],
  [['a', { cwd: 1 }]],
  [['a', { env: 'A=b' }]],
  [['a', { stderr: 2 }]],
  [['a', { kill_after: -1 }]],
  [['a', { signal: 'SIGKILL' }]],
])('the arguments %j are refused at the call', (args) => {
  expect(thrownBy(() => D.$exec(...args))).toMatchObject({
    code: 'ERR_BAD_ARGUMENT',
    message: expect.stringContaining('$exec'),
  });
});

test('in stream.pipeline it waits for the first item of a slow generator', async () => {
  async function* slow() {
    await new Promise((resolve) => setTimeout(resolve, 30));
    yield 'b\na\n';
  }
  const chunks = [];
  await pipeline(slow, D.$exec('sort'), async (output) => {
    for await (const chunk of output) chunks.push(chunk);
  });
  expect(chunks.join('')).toBe('a\nb\n');
});
