const { spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { compare } = require('../../bench/harness/compare');
const { judge } = require('../../bench/harness/goals');
const { findJob, loadJob, roleOf } = require('../../bench/harness/job');
const { readOptions } = require('../../bench/harness/options');

const entry = require.resolve('../../bench/index.js');
const words = (text) => text.split(' ');

describe('the command', () => {
  let folder, env;
  beforeEach(() => {
    folder = fs.mkdtempSync(path.join(os.tmpdir(), 'bench-test-'));
    env = { ...process.env, TMPDIR: folder };
  });
  afterEach(() => fs.rmSync(folder, { recursive: true }));
  const node = (...args) => spawnSync(process.execPath, args, { env, encoding: 'utf8' });

  test('runs a job, judges it, draws it and leaves no data', () => {
    const chart = path.join(folder, 'chart.svg');
    const { status, stdout, stderr } = node(entry, ...words('pull --scale 0.001 --runs 1 --chart'), chart);
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    expect(stdout).toContain('pull: 3,000 numbers');
    expect(stdout).toMatch(/steamduct +[\d.]+ m?s +1\.00× +\d+ MB/);
    expect(stdout).toContain('The outputs are equal.');
    expect(stdout).toMatch(/must reach +(met|MISSED) +1\.3× as fast as the fastest peer/);
    expect(fs.readFileSync(chart, 'utf8').match(/<rect /g)).toHaveLength(4);
    expect(fs.readdirSync(folder)).toEqual(['chart.svg']);
  });

  test('runs one contender alone', () => {
    const { stdout } = node(
      require.resolve('../../bench/run-one.js'),
      ...words('lines split2 --scale 0.001'),
    );
    expect(stdout).toMatch(/^lines +split2 +[\d.]+ m?s +\d+ MB\n$/);
    expect(fs.readdirSync(folder)).toEqual([]);
  });

  test('removes its data on Ctrl-C', async () => {
    const args = [entry, ...words('lines --only readline --scale 0.001 --runs 1000')];
    const child = spawn(process.execPath, args, { env, stdio: 'ignore' });
    const exited = once(child, 'exit');
    while (child.exitCode === null && fs.readdirSync(folder).length === 0) await sleep(10);
    child.kill('SIGINT');
    expect(await exited).toEqual([130, null]);
    expect(fs.readdirSync(folder)).toEqual([]);
  });

  test('fails with a message and no stack', () => {
    const { status, stderr } = node(entry, 'linez');
    expect(status).toBe(1);
    expect(stderr).toMatch(/^bench: Unknown job 'linez'\. Use lines, chain, .*\n$/);
  });
});

describe('options', () => {
  test.each([
    ['--fast', "Unknown option '--fast'. Use --runs,"],
    ['--runs 0', "--runs takes a whole number above 0, not '0'"],
    ['--scale big', '--scale takes a number above 0'],
    ['--scale', 'argument missing'],
    ['pull --only tee', "Unknown contender 'tee'. Use steamduct, steampipes,"],
    ['pull --slow-sink', 'The job pull has no slow sink. Use lines, fan-out, csv.'],
    ['--chart chart.png', 'ends in .svg'],
    ['--chart no/such/folder/chart.svg', 'Create the folder'],
  ])('%s is refused', (args, message) => {
    expect(() => readOptions(words(args))).toThrow(message);
  });

  test.each([
    ['--only tee,udsv', ['fan-out: tee', 'csv: udsv']],
    ['--slow-sink', ['lines', 'fan-out', 'csv'].map((name) => `${name}: steamduct,slow-sink`)],
    ['fan-out', ['fan-out: steamduct,node,tee,tuned-node']],
  ])('%s chooses jobs and contenders', (args, expected) => {
    const { plan } = readOptions(words(args));
    expect(plan.map(({ job, contenders }) => `${job.name}: ${contenders}`)).toEqual(expected);
  });
});

test.each([
  ['wrong', /the outputs differ.*\n {2}right: 6\n {2}wrong: 7/],
  ['silent', /silent gave no output/],
  ['throwing', /throwing failed[^]*out of steam/],
  ['stalling', /stalling stalled/],
])('a %s contender is refused', async (name, message) => {
  const job = loadJob(require.resolve('./fixtures/faulty.js'));
  await expect(compare(job, ['right', name], { runs: 1, scale: 1 }).next()).rejects.toThrow(message);
});

describe('goals', () => {
  const peers = { 'binary-split': 900, highland: 400, split2: 300, readline: 200, 'bare-loop': 90 };

  // The goals of lines are: twice the fastest peer, memory, and the bare loop.
  test.each([
    ['lines', { steamduct: 100, ...peers }, 149e6, [true, true, false]],
    ['lines', { steamduct: 101, ...peers }, 150e6, [false, false, false]],
    ['lines', { steamduct: 80, highland: 400, 'bare-loop': 90 }, 1e6, [undefined, true, true]],
    ['lines', peers, 1e6, [undefined, undefined, undefined]],
    ['drop-in', { steamduct: 109, node: 100 }, 1e6, [true, false]],
    ['drop-in', { steamduct: 111, node: 100 }, 1e6, [false, false]],
    ['load', { steamduct: 16, through2: 45 }, 1e6, [true, false]],
    ['load', { steamduct: 15, through2: 14 }, 1e6, [false, true]],
  ])('%s with %j and %d bytes', (name, times, peak, expected) => {
    const job = findJob(name);
    const rows = Object.entries(times).map(([name, ms]) => ({ name, ms, peak, role: roleOf(job, name) }));
    expect(judge(job, rows).map(({ met }) => met)).toEqual(expected);
  });
});
