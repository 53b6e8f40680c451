const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { useServers } = require('../node/url/servers');
const { root, useFolder } = require('../support/streams');

const inFolder = useFolder();
const serve = useServers();
const sample = fs.readFileSync(path.join(root, 'examples/data/sample.txt'), 'utf8');

/** Starts an example as if npm were called in the test's folder, which is also its temporary folder. */
function start(example, ...args) {
  const env = { ...process.env, INIT_CWD: inFolder(), TMPDIR: inFolder() };
  const child = spawn(process.execPath, [`examples/${example}`, ...args], {
    cwd: root,
    env,
    timeout: 25_000,
  });
  const output = { stdout: '', stderr: '' };
  for (const name in output) child[name].on('data', (chunk) => (output[name] += chunk));
  child.stdin.on('error', () => {});
  return { child, result: once(child, 'close').then(([status]) => ({ ...output, status })) };
}

const run = (...args) => start(...args).result;
const filesIn = (stdout) => stdout.match(/(?<=^ {2}).+/gm).map((file) => fs.readFileSync(file, 'utf8'));
/** One line on stderr, and so no stack. */
const refusal = (words) => ({
  status: 1,
  stdout: '',
  stderr: expect.stringMatching(new RegExp(`^.*${words}.*\n$`)),
});

describe('main-job.js', () => {
  test('writes three filtered copies of the sample', async () => {
    const { status, stdout, stderr } = await run('main-job.js');
    expect([status, stderr]).toEqual([0, '']);
    expect(filesIn(stdout)).toEqual(Array(3).fill(sample.match(/^\d.*\n/gm).join('')));
  });

  test('takes a file from where npm was called, and says what it did', async () => {
    fs.writeFileSync(inFolder('mine.txt'), 'a\r\n\r\n  # b\r\nc # d');
    const { stdout } = await run('main-job.js', 'mine.txt');
    expect(stdout).toContain(`Read 4 lines from ${inFolder('mine.txt')}`);
    expect(stdout).toContain('left 2 lines');
    expect(filesIn(stdout)).toEqual(Array(3).fill('a\nc # d\n'));
  });

  test.each([
    [['missing'], 'ENOENT'],
    [['.'], 'It is a folder'],
    [['bad'], 'line 2 is not valid UTF-8'],
    [['bad', 'more'], 'Give one file'],
  ])('refuses %j, and leaves nothing behind', async (args, words) => {
    fs.writeFileSync(inFolder('bad'), Buffer.from('a\n\xff', 'latin1'));
    expect(await run('main-job.js', ...args)).toEqual(refusal(words));
    expect(fs.readdirSync(inFolder())).toEqual(['bad']);
  });
});

describe('languages.js', () => {
  test('translates each number on its tracks, in order', async () => {
    const stdout =
      '7 in German: sieben\n10 in French: dix\n10 in German: zehn\n11 is not in the dictionary\n2 in French: deux\n';
    expect(await run('languages.js', '7', '10', '11', '2')).toEqual({ status: 0, stdout, stderr: '' });
    expect((await run('languages.js')).stdout).toMatch(/^1 in German: eins\n2 in French: deux\n/);
  });

  test('refuses what is no number', async () => {
    expect(await run('languages.js', 'one')).toEqual(refusal("'one'"));
  });
});

describe('download.js', () => {
  test('serves the sample to itself, and writes it twice', async () => {
    const { status, stdout, stderr } = await run('download.js');
    expect([status, stderr, filesIn(stdout)]).toEqual([0, '', [sample, sample]]);
  });

  test('takes a URL, and leaves nothing behind if that fails', async () => {
    const { url } = await serve(({ url }, response) =>
      response.writeHead(url === '/' ? 200 : 404).end('body'),
    );
    expect(await run('download.js', `${url}/missing`)).toEqual(refusal('404 Not Found'));
    expect(fs.readdirSync(inFolder())).toEqual([]);
    expect(filesIn((await run('download.js', url)).stdout)).toEqual(['body', 'body']);
  });
});

describe('filter.js', () => {
  test('prints the lines that match', async () => {
    const { child, result } = start('filter.js', '^a');
    child.stdin.end('ab\nba\nac');
    expect(await result).toEqual({ status: 0, stdout: 'ab\nac\n', stderr: '' });
  });

  test('stops quietly under head', async () => {
    const pipe = 'yes 2>/dev/null | { "$0" examples/filter.js y; echo "status $?" >&2; } | head -n 2';
    const child = spawn('sh', ['-c', pipe, process.execPath], { cwd: root, timeout: 25_000 });
    const outputs = await Promise.all([child.stdout.toArray(), child.stderr.toArray()]);
    expect(outputs.map((chunks) => chunks.join(''))).toEqual(['y\ny\n', 'status 0\n']);
  });

  test('asks for a pattern', async () => {
    expect(await run('filter.js')).toEqual(refusal('Give a pattern'));
  });
});
