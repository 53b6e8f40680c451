const { spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { compare } = require('../../bench/harness/compare');
const { judge } = require('../../bench/harness/goals');
const { findJob, jobNames, loadJob, roleOf } = require('../../bench/harness/job');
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

  test('judges time and memory at ten times the input', () => {
    const { stdout } = node(entry, ...words('iterate --scale 0.0001 --ten-times --slow-sink'));
    expect(stdout).toMatch(/iterate: .* 150 lines[^]*iterate ×10: .* 1,500 lines[^]*slow-sink/);
    expect(stdout).toMatch(/(met|MISSED) +at most 12× the time.*: [\d.]+×/);
    expect(stdout).not.toContain('readline');
  });

  test('leaves out a peer that is not installed, unless it is asked for', () => {
    env.PATH = folder;
    const { status, stdout } = node(entry, ...words('sort --scale 0.0001 --runs 1'));
    expect(status).toBe(0);
    expect(stdout).toMatch(
      /outputs are equal[^]*gnu-sort did not run[^]*not judged +0\.25× as fast as gnu-sort/,
    );
    expect(node(entry, ...words('sort --only gnu-sort')).stderr).toContain('gnu-sort needs sort on the PATH');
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
    ['pull --slow-sink', 'The job pull has no slow sink. Use lines, fan-out, csv,'],
    ['load --ten-times', 'The job load has no goal at ten times the input. Use lines,'],
    ['--chart chart.png', 'ends in .svg'],
    ['--chart no/such/folder/chart.svg', 'Create the folder'],
  ])('%s is refused', (args, message) => {
    expect(() => readOptions(words(args))).toThrow(message);
  });

  test.each([
    ['--only tee,udsv', ['fan-out: tee', 'csv: udsv', 'csv-columns: udsv']],
    [
      'lines fan-out csv --slow-sink',
      ['lines', 'fan-out', 'csv'].map((name) => `${name}: steamduct,slow-sink`),
    ],
    ['fan-out', ['fan-out: steamduct,node,cp,tee,tuned-node']],
    ['sort gz --ten-times', ['sort: steamduct', 'gz: steamduct']],
  ])('%s chooses jobs and contenders', (args, expected) => {
    const { plan } = readOptions(words(args));
    expect(plan.map(({ job, contenders }) => `${job.name}: ${contenders}`)).toEqual(expected);
  });
});

test.each([
  ['wrong', /the outputs differ(?=[^]*\n {2}right: 6)(?=[^]*\n {2}wrong: 7)/],
  ['silent', /silent gave no output/],
  ['throwing', /throwing failed[^]*out of steam/],
  ['stalling', /stalling stalled/],
])('a %s contender is refused', async (name, message) => {
  const job = loadJob(require.resolve('./fixtures/faulty.js'));
  await expect(compare(job, ['right', name], { runs: 1, scale: 1 }).next()).rejects.toThrow(message);
});

test('chance sets the order of a round, and the slow contenders run once', async () => {
  const job = loadJob(require.resolve('./fixtures/counted.js'));
  const random = jest.spyOn(Math, 'random').mockReturnValue(0.99);
  const orders = [];
  for await (const { about } of compare(job, ['a', 'b', 'slow'], { runs: 2, scale: 1 })) orders.push(about);
  random.mockRestore();
  expect(orders).toEqual(['slow b a b a ']);
});

test.each(jobNames)('the goals of %s name contenders that run in every round', (name) => {
  const { goals, contenders, slow } = findJob(name);
  const rivals = [...goals.must, ...goals.aim].flatMap(({ of }) => of ?? []);
  expect(Object.keys(contenders).filter((one) => !slow.includes(one))).toEqual(
    expect.arrayContaining(['steamduct', ...rivals]),
  );
});

describe('goals', () => {
  const peers = { 'binary-split': 900, highland: 400, split2: 300, readline: 200, 'bare-loop': 90 };

  const goals = {
    lines: { must: [{ times: 2 }, { megabytes: 150 }], aim: [{ times: 1, of: 'bare-loop' }] },
    'drop-in': { must: [{ within: 1.1, of: 'node' }], aim: [{ times: 1, of: 'node' }] },
    load: findJob('load').goals,
  };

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
    const job = { ...findJob(name), goals: goals[name] };
    const rows = Object.entries(times).map(([name, ms]) => ({ name, ms, peak, role: roleOf(job, name) }));
    expect(judge(job, rows).map(({ met }) => met)).toEqual(expected);
  });
});
