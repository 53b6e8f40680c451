// Runs what docs/scale.md shows, under the real engines. `npm run test:cluster` starts it.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { range, root, useFolder } = require('../support/streams');
const { environmentWith } = require('./programs');

jest.setTimeout(30 * 60_000);

const page = fs.readFileSync(path.join(root, 'docs', 'scale.md'), 'utf8');
const blocks = [...page.matchAll(/^```\w+\n(.*?)^```$/gms)].map(([, body]) => body);
const blockWith = (text) => blocks.find((body) => body.includes(text));

const at = useFolder();
const lines = range(200_000).map(
  (n) => `${n % 7 === 0 ? 'ERROR' : 'INFO'} request ${n} from Zoë ${'.'.repeat(n % 31)}`,
);
let expected;

function shell(command, env = process.env) {
  const own = { PATH: [at('bin'), env.PATH].join(path.delimiter) };
  // GNU parallel and Spark keep files of their own, and Spark is to listen on this machine only.
  const local = {
    PARALLEL_HOME: at(),
    SPARK_LOCAL_DIRS: at('scratch'),
    SPARK_LOCAL_IP: '127.0.0.1',
    SPARK_LOCAL_HOSTNAME: 'localhost',
  };
  return spawnSync('sh', ['-c', command], {
    cwd: at(),
    env: { ...env, ...own, ...local },
    encoding: 'utf8',
    maxBuffer: 1e8,
  });
}

function succeed(command, env) {
  const { status, stdout, stderr } = shell(command, env);
  if (status !== 0) throw new Error(`${command} ended with ${status}:\n${stderr.slice(-4000)}`);
  return stdout;
}

beforeEach(() => {
  for (const folder of ['bin', 'node_modules']) fs.mkdirSync(at(folder));
  fs.symlinkSync(process.execPath, at('bin', 'node'));
  fs.symlinkSync(root, at('node_modules', 'steamduct'), 'junction');
  fs.writeFileSync(at('filter.mjs'), blockWith('process.stdin'));
  fs.writeFileSync(
    at('app.log'),
    lines
      .map((line, n) => line + (n % 3 ? '\n' : '\r\n'))
      .join('')
      .trimEnd(),
  );
  expected = succeed('node filter.mjs < app.log');
  expect(expected.split('\n')).toHaveLength(Math.ceil(lines.length / 7) + 1);
});

const breakFilter = () => fs.appendFileSync(at('filter.mjs'), "await run(new_stream({ file: 'missing' }));");

test('GNU parallel gives the output of one process, and fails with the filter', () => {
  const env = environmentWith('parallel');
  succeed(blockWith('--pipepart'), env);
  expect(fs.readFileSync(at('errors.txt'), 'utf8') === expected).toBe(true);
  breakFilter();
  expect(shell(blockWith('--pipepart'), env)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('ENOENT'),
  });
});

test('Spark gives the output of one process, and fails with the filter', () => {
  const env = environmentWith('java', 'pyspark');
  const submit = /`(spark-submit [^`]+)`/.exec(page)[1];
  fs.writeFileSync(at('job.py'), blockWith('SparkContext'));
  succeed(submit, env);
  const parts = fs.readdirSync(at('errors')).filter((name) => name.startsWith('part-'));
  expect(parts.length).toBeGreaterThanOrEqual(4);
  expect(
    parts
      .sort()
      .map((name) => fs.readFileSync(at('errors', name), 'utf8'))
      .join('') === expected,
  ).toBe(true);
  fs.rmSync(at('errors'), { recursive: true });
  breakFilter();
  expect(shell(submit, env)).toMatchObject({ status: 1, stderr: expect.stringContaining('ENOENT') });
});

test('shards in processes of their own give the output of one process', () => {
  const source = "{ file: 'app.log' }, { shard: [Number(process.argv[2]), 5] }";
  fs.writeFileSync(at('shard.mjs'), blockWith('process.stdin').replace('{ stream: process.stdin }', source));
  expect(
    succeed('parallel --keep-order node shard.mjs ::: 0 1 2 3 4', environmentWith('parallel')) === expected,
  ).toBe(true);
});
