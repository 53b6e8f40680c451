const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const fc = require('fast-check');
const D = require('steamduct');
const { openFiles, rejection, root, until, useFolder } = require('../../support/streams');
const { saved, textOf } = require('../guarantees/tools');
const { inShell, startScript, testAsRoot } = require('./tools');

const { new_stream, run } = D;
const inFolder = useFolder();
const replace = (file, settings) => run(['new'], new_stream('write', 'atomic', { file }, settings));
const modeOf = (file) => fs.statSync(file).mode & 0o7777;
const refusing =
  (code) =>
  (...args) =>
    process.nextTick(args.at(-1), Object.assign(new Error(code), { code }));

describe('the file that is replaced', () => {
  const LINKS = {
    current: 'releases/v1',
    'releases/v1/up': '../conf',
    around: 'current/../conf',
    dangling: 'current/../fresh',
    far: 'missing/../conf',
    slashed: 'fresh/',
    loop: 'loop',
    twice: 'around',
  };

  function plant(top) {
    fs.mkdirSync(`${top}/releases/v1`, { recursive: true });
    for (const name of ['conf', 'releases/conf', 'releases/v1/conf']) saved(`${top}/${name}`, 'old');
    for (const [name, target] of Object.entries(LINKS)) fs.symlinkSync(target, `${top}/${name}`);
    fs.symlinkSync(`${top}/current/../conf`, `${top}/absolute`);
    return top;
  }

  const contentOf = (folder) =>
    fs.readdirSync(folder, { withFileTypes: true }).map((entry) => {
      const inside = `${folder}/${entry.name}`;
      return [entry.name, entry.isSymbolicLink() || (entry.isFile() ? textOf(inside) : contentOf(inside))];
    });

  test('lies behind the link that `..` follows', async () => {
    await replace(`${plant(inFolder())}/current/../conf`);
    expect([textOf(inFolder('conf')), textOf(inFolder('releases', 'conf'))]).toEqual(['old', 'new']);
  });

  test("is the one that Node's own write hits, for any path", async () => {
    const names = [
      '..',
      '.',
      '',
      'conf',
      'fresh',
      'missing',
      'releases',
      'v1',
      'up',
      'absolute',
      ...Object.keys(LINKS),
    ];
    const folders = fc.array(fc.constantFrom('..', '.', 'current', 'releases', 'v1', 'missing'), {
      maxLength: 2,
    });
    const outcome = async (parts, write) => {
      const top = fs.mkdtempSync(inFolder('case'));
      // Deep enough that no path leads out of it.
      const error = await write(`${plant(`${top}/1/2/3/4`)}/${parts.join('/')}`).catch(({ code }) => code);
      return [error, contentOf(top)];
    };
    const property = fc.asyncProperty(
      folders,
      fc.array(fc.constantFrom(...names), { minLength: 1, maxLength: 2 }),
      fc.boolean(),
      async (start, end, isAppending) => {
        const parts = [...start, ...end];
        const [hint, method] = isAppending ? ['append', 'appendFile'] : ['write', 'writeFile'];
        const expected = await outcome(parts, (file) => fs.promises[method](file, 'new'));
        for (const hints of [[hint], [hint, 'atomic']])
          expect(await outcome(parts, (file) => run(['new'], new_stream(...hints, { file })))).toEqual(
            expected,
          );
      },
    );
    await fc.assert(property, { seed: 11, numRuns: 120 });
  });

  test('leaves its other hard links with the old content', async () => {
    fs.linkSync(saved(inFolder('a'), 'old'), inFolder('b'));
    await replace(inFolder('a'));
    expect([textOf(inFolder('a')), textOf(inFolder('b'))]).toEqual(['new', 'old']);
  });
});

describe.each([[['write', 'atomic']], [['append', 'atomic']], [['write']]])('%j to an open file', (hints) => {
  const script = (D, hints, file) => D.run(['new\n'], D.new_stream(...hints, { file }));

  test.each([
    ['/dev/stdout', '>>'],
    ['/dev/stderr', '2>>'],
    ['/dev/fd/3', '3>>'],
    ['/proc/self/fd/1', '>>'],
    ['a link', '>>'],
  ])('%s under %s writes through', async (name, redirection) => {
    const out = saved(inFolder('out'), 'old\n');
    const { ino } = fs.statSync(out);
    fs.symlinkSync('/dev/stdout', inFolder('link'));
    await inShell(`"$@" ${redirection} ${out}`, script, hints, name === 'a link' ? inFolder('link') : name);
    expect([textOf(out), fs.statSync(out).ino]).toEqual(['old\nnew\n', ino]);
  });

  test('keeps its place among what the shell writes', async () => {
    await inShell(`(echo a; "$@"; echo b) > ${inFolder('out')}`, script, hints, '/dev/stdout');
    expect(textOf(inFolder('out'))).toBe('a\nnew\nb\n');
  });
});

describe('owner, group and mode', () => {
  const [OWNER, USER, TEAM] = [61_001, 61_002, 61_003];
  async function replacedBy(groups, mode) {
    const file = saved(inFolder('a'), 'old');
    fs.chmodSync(inFolder(), 0o777);
    fs.chownSync(file, OWNER, TEAM);
    fs.chmodSync(file, mode);
    const script = async (D, file, user, groups) => {
      // All is loaded while the checkout can still be read.
      await D.run([''], D.new_stream('write', 'atomic', { file: `${file}-first` }));
      process.setgroups(groups);
      process.setgid(user);
      process.setuid(user);
      await D.run(['new'], D.new_stream('write', 'atomic', { file }));
    };
    expect((await startScript(script, [file, USER, groups]).done).stderr).toBe('');
    return [textOf(file), fs.statSync(file).gid, modeOf(file)];
  }

  testAsRoot('a member of the group keeps it', async () => {
    expect(await replacedBy([TEAM], 0o660)).toEqual(['new', TEAM, 0o660]);
  });

  testAsRoot("the rights of a group do not pass to an outsider's", async () => {
    expect(await replacedBy([], 0o6774)).toEqual(['new', USER, 0o744]);
  });

  testAsRoot('root keeps all three', async () => {
    const file = saved(inFolder('a'), 'old');
    fs.chownSync(file, OWNER, TEAM);
    fs.chmodSync(file, 0o4750);
    await replace(file);
    expect([fs.statSync(file).uid, fs.statSync(file).gid, modeOf(file)]).toEqual([OWNER, TEAM, 0o4750]);
  });

  test.each(['600', '640', '666', '400'])(
    'without fchmod, a file of mode %s gets no more open',
    async (mode) => {
      const file = saved(inFolder('a'), 'old');
      fs.chmodSync(file, mode);
      await replace(file, { fs: { fchmod: refusing('EPERM'), fchown: refusing('EPERM') } });
      expect([textOf(file), modeOf(file) & ~parseInt(mode, 8)]).toEqual(['new', 0]);
    },
  );

  test('without fchmod, a new file that is more open fails the write', async () => {
    const file = saved(inFolder('a'), 'old');
    fs.chmodSync(file, 0o600);
    const open = (name, flags, _mode, done) =>
      fs.open(name, flags, (error, fd) => (fs.fchmodSync(fd, 0o666), done(error, fd)));
    expect((await rejection(replace(file, { fs: { open, fchmod: refusing('EPERM') } }))).code).toBe('EPERM');
    expect([textOf(file), fs.readdirSync(inFolder())]).toEqual(['old', ['a']]);
  });
});

describe('the folder', () => {
  const syncingFolder = (fsync) => ({
    fsync: (fd, done) => (fs.fstatSync(fd).isDirectory() ? fsync : fs.fsync)(fd, done),
  });

  test('is synced after the rename', async () => {
    const seen = [];
    const fsync = (fd, done) => (seen.push(openFiles(inFolder()), textOf(inFolder('a'))), fs.fsync(fd, done));
    await replace(inFolder('a'), { fs: syncingFolder(fsync) });
    expect([seen, openFiles(inFolder())]).toEqual([[[inFolder()], 'new'], []]);
  });

  test('need not be one that can be synced', async () => {
    await replace(inFolder('a'), { fs: syncingFolder(refusing('EINVAL')) });
    expect(textOf(inFolder('a'))).toBe('new');
  });

  test('reports a failing disk', async () => {
    const error = await rejection(replace(inFolder('a'), { fs: syncingFolder(refusing('EIO')) }));
    expect(error).toMatchObject({ code: 'EIO', message: expect.stringContaining('was replaced') });
  });
});

describe('a signal', () => {
  async function interrupted(signal, method) {
    const file = saved(inFolder('a'), 'old');
    const script = (D, file, signal, method) => {
      const sink = D.new_stream('write', 'atomic', { file });
      const timer = setInterval(() => {}, 1000);
      if (method) process[method](signal, () => (sink.end('!'), clearInterval(timer)));
      sink.write('new');
    };
    const { child, done } = startScript(script, [file, signal, method]);
    await until(() => fs.readdirSync(inFolder()).length === 2);
    child.kill(signal);
    const ending = await done;
    return [ending.signal, ending.status, fs.readdirSync(inFolder()), textOf(file)];
  }

  test.each(['SIGINT', 'SIGTERM', 'SIGHUP'])(
    '%s removes the temporary file, and still kills',
    async (signal) => {
      expect(await interrupted(signal)).toEqual([signal, null, ['a'], 'old']);
    },
  );

  test.each(['on', 'once'])("is left to the user's process.%s", async (method) => {
    expect(await interrupted('SIGINT', method)).toEqual([null, 0, ['a'], 'new!']);
  });

  test("leaves Node's status for an await that never settles", async () => {
    const source = `import { new_stream } from 'steamduct';
      new_stream('write', 'atomic', { file: ${JSON.stringify(inFolder('a'))} }).write('new');
      await new Promise(() => {});`;
    const { status } = spawnSync(process.execPath, ['--input-type=module', '-e', source], { cwd: root });
    expect([status, fs.readdirSync(inFolder())]).toEqual([13, []]);
  });

  test('has no listener of ours after the write', async () => {
    const script = async (D, file) => {
      await D.run(['a'], D.new_stream('write', 'atomic', { file }));
      console.log(process.listenerCount('SIGINT'));
    };
    expect((await startScript(script, [inFolder('a')]).done).stdout).toBe('0\n');
  });

  test('for a file that is too large does not kill, during an atomic write or after one', async () => {
    const script = async (D, file) => {
      for (const hints of [['atomic'], []])
        await D.run(['x'.repeat(50_000)], D.new_stream('write', ...hints, { file })).catch(({ code }) =>
          console.log(code),
        );
    };
    expect(await inShell('ulimit -f 10; "$@"', script, inFolder('a'))).toMatchObject({
      stdout: 'EFBIG\nEFBIG\n',
      status: 0,
    });
    expect(fs.readdirSync(inFolder())).toEqual(['a']);
  });
});
