const { spawn } = require('node:child_process');
const fs = require('node:fs');
const { root, runScript, useFolder } = require('../../support/streams');
const { receiving, useServers } = require('../url/servers');

const inFolder = useFolder();
const serve = useServers();
let file;
beforeEach(() => fs.writeFileSync((file = inFolder('in.txt')), 'line\n'.repeat(2_000_000)));

/** Runs a function as `runScript` does, but on a terminal. `keys` are typed once `cue` has been printed. */
function onTerminal(script, args, { columns = 100, term = 'xterm', cue, keys } = {}) {
  fs.writeFileSync(
    inFolder('script.js'),
    `(${script})(require(${JSON.stringify(root)}), ...${JSON.stringify(args)})`,
  );
  const command = `stty cols ${columns} rows 24; exec "$NODE" script.js`;
  const env = { ...process.env, TERM: term, NODE: process.execPath, NO_COLOR: '1' };
  const child = spawn('script', ['-qec', command, '/dev/null'], { cwd: inFolder(), env, timeout: 25_000 });
  let raw = '';
  child.stdout.setEncoding('utf8').on('data', (text) => {
    raw += text;
    if (cue?.test(raw)) cue = void child.stdin.write(keys);
  });
  return new Promise((resolve) => child.on('close', (status) => resolve({ raw, status, ...replay(raw) })));
}

/** The lines that a terminal shows in the end, and the modes that are left changed. */
function replay(raw) {
  const lines = [''];
  const modes = new Set();
  let [row, column] = [0, 0];
  // eslint-disable-next-line no-control-regex -- terminal codes start with ESC
  for (const [text, argument, code] of raw.matchAll(/\x1b\[([?\d;]*)(\w)|[^]/g)) {
    if (code === 'A') row -= argument;
    else if (code === 'K') lines[row] = lines[row].slice(0, column);
    else if (code === 'l') modes.add(argument);
    else if (code === 'h') modes.delete(argument);
    else if (code) continue;
    else if (text === '\r') column = 0;
    else if (text === '\n') lines[++row] ??= '';
    else lines[row] = lines[row].slice(0, column) + text + lines[row].slice(++column);
  }
  return { screen: lines, modes: [...modes] };
}

const leaves = (...patterns) => ({ screen: [...patterns.map(expect.stringMatching), ''], modes: [] });

/** A copy with two bars that takes half a second, or with a lower rate longer. */
const copy = (D, file, rate = 2e7) =>
  D.run(
    D.new_stream('read', 'progress', { file }, { highWaterMark: 20_000 }),
    D.$throttle_bytes(rate),
    D.new_stream('write', 'progress', { file: 'out.txt' }),
  );

test('draws nothing, and loads nothing, when stderr is no terminal', async () => {
  const script = async (D, file) => {
    await D.run(
      D.new_stream('progress', { file }),
      D.new_stream('write', 'progress', { file: `${file}.copy` }),
    );
    console.log(Object.keys(require.cache).filter((path) => path.includes('cli-progress')).length);
  };
  expect(await runScript(script, file)).toEqual({ status: 0, stdout: '0\n', stderr: '' });
});

// The options of `script` are those of util-linux.
(process.platform === 'linux' ? describe : describe.skip)('on a terminal', () => {
  test('two bars show share, rate and time left, and leave one line each', async () => {
    const result = await onTerminal(copy, [file]);
    for (const name of ['in', 'out']) {
      expect(result.raw).toMatch(
        new RegExp(`${name}\\.txt █+░+ +\\d+% {2}[\\d.]+ .B {2}[\\d.]+ .B/s {2}\\d+s left`),
      );
    }
    expect(result).toMatchObject(
      leaves(/in\.txt █+ 100% {2}10\.0 MB .* in \d+s$/, /out\.txt █+ 100% {2}10\.0 MB/),
    );
    expect(fs.readFileSync(inFolder('out.txt')).equals(fs.readFileSync(file))).toBe(true);
  });

  test('a download has the total that the server tells, or else shows amount and rate', async () => {
    const { url } = await serve(({ url }, response) => {
      if (url === '/unknown') response.flushHeaders();
      response.end('a'.repeat(1500));
    });
    const script = async (D, url) => {
      for (const path of ['/known', '/unknown']) await D.run(D.new_stream('progress', { url: url + path }));
    };
    const result = await onTerminal(script, [url.replace('//', '//me:hunter2@')]);
    expect(result).toMatchObject(leaves(/\/known █+ 100% {2}1\.5 kB/, /\/unknown 1\.5 kB {2}[\d.]+ .?B\/s/));
    expect(result.raw).not.toContain('hunter2');
  });

  test('an upload takes the total of the file above it', async () => {
    const { url, requests } = await serve(receiving());
    const script = (D, file, url) =>
      D.run(D.new_stream({ file }), D.new_stream('write', 'progress', { url }));
    expect(await onTerminal(script, [file, url])).toMatchObject(leaves(/^write http.* 100% {2}10\.0 MB/));
    expect(requests[0].body.length).toBe(10_000_000);
  });

  test('a write of lines counts lines', async () => {
    const script = (D) =>
      D.run([{}, 1, 'a'], D.new_stream('write', 'lines', 'progress', { file: 'out.txt' }));
    expect(await onTerminal(script, [])).toMatchObject(leaves(/^write out\.txt 3 lines {2}[\d,]+ lines\/s/));
  });

  test('a file read stays in byte mode', async () => {
    const script = (D, file) => console.log(D.new_stream('progress', { file }).destroy().readableObjectMode);
    expect(await onTerminal(script, [file])).toMatchObject(leaves(/^false$/));
  });

  test('an early end leaves the bar where it stopped', async () => {
    const script = (D, file) => D.run(D.new_stream('lines', 'progress', { file }), D.$take(1));
    expect(await onTerminal(script, [file])).toMatchObject({ status: 0, ...leaves(/░ +\d+% .* stopped$/) });
  });

  test('a failure leaves the bar above the message', async () => {
    const script = (D, file) =>
      D.run(D.new_stream('lines', 'progress', { file }), D.$map(BigInt)).catch(({ name }) =>
        console.error(name),
      );
    expect(await onTerminal(script, [file])).toMatchObject(leaves(/░ +\d+% .* failed$/, /^SyntaxError$/));
  });

  test('Ctrl-C ends the process, below the bars', async () => {
    const result = await onTerminal(copy, [file, 100_000], { cue: /out\.txt/, keys: '\x03' });
    expect(result).toMatchObject({ status: 130, modes: [] });
    expect(result.screen).toEqual([
      expect.stringMatching(/in\.txt/),
      expect.stringMatching(/out\.txt/),
      '^C',
    ]);
  });

  test('what the program prints meanwhile is kept', async () => {
    const script = (D) =>
      D.run(
        ['a', 'b', 'c'],
        D.$throttle_items(3),
        D.new_stream('write', 'progress', { file: 'out.txt' }),
        D.$show(),
      );
    const { screen } = await onTerminal(script, []);
    expect(screen.filter((line) => !line.includes('out.txt'))).toEqual(["'a'", "'b'", "'c'", '']);
  });

  test('a narrow one gets lines that fit', async () => {
    const { screen } = await onTerminal(copy, [file, 1e9], { columns: 60 });
    expect(screen.map((line) => line.includes('100%') && line.length <= 60)).toEqual([true, true, false]);
  });

  test('a dumb one gets only the lines that stay', async () => {
    const result = await onTerminal(copy, [file], { term: 'dumb' });
    expect(result).toMatchObject(leaves(/100%/, /100%/));
    expect(result.raw).not.toContain('\x1b');
  });

  test('a bar keeps no stalled process alive', async () => {
    const script = (D) => D.new_stream('write', 'progress', { file: 'out.txt' }).write('a');
    expect(await onTerminal(script, [])).toMatchObject({ status: 0, modes: [] });
  });
});
