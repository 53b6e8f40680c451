// Runs random graphs against their list model: node test/model/run.js [COUNT] [FIRST_SEED]
const assert = require('node:assert');
const { getEventListeners } = require('node:events');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const util = require('node:util');
const D = require('steamduct');
const clock = require('./clock');
const { World } = require('./world');

const PATIENCE = 5000;
/** A step that takes an age may be warned of, but only where no item depends on it. */
const OF_A_LONG_WAIT = /has been waiting for that|goes on without it/;
const [count = 1000, firstSeed = 0] = process.argv.slice(2).map(Number);
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'steamduct-model-'));
const strays = [];
process.on('uncaughtException', (error) => strays.push(error));
process.removeAllListeners('warning');
process.on('warning', (warning) => OF_A_LONG_WAIT.test(warning.message) || strays.push(warning));

const nextLoop = () => new Promise(setImmediate).then(clock.tick);
const isPrefix = (got, expected) => got.every((n, at) => n === expected[at]);
const leftovers = () => ({
  files: fs.readdirSync('/proc/self/fd').length,
  timers: clock.pendingTimers(),
  requests: process.getActiveResourcesInfo().filter((kind) => /Timeout|FSReq|Process/.test(kind)).length,
  listeners: process.listenerCount('beforeExit') + process.listenerCount('exit'),
});

async function until(test, what) {
  for (const start = Date.now(); !test(); await nextLoop()) {
    if (Date.now() - start > PATIENCE) assert.fail(typeof what === 'function' ? what() : what);
  }
}

/** Gives the number of readers that got an error. */
async function check(world, before) {
  let outcomes;
  void Promise.all(world.branches.map((branch) => branch.errors)).then((all) => (outcomes = all));
  await until(() => outcomes, 'the run does not settle');
  await until(() => world.streams.every((stream) => stream.closed), 'a stream stays open');
  world.isOver = true;
  await until(() => world.openIterators === 0, 'the source is not closed');
  await nextLoop();
  await until(
    () => Object.entries(leftovers()).every(([kind, count]) => count <= before[kind]),
    () => `something is left: ${util.inspect([before, leftovers()], { breakLength: Infinity })}`,
  );
  assert.deepStrictEqual(strays, []);
  assert.strictEqual(getEventListeners(world.controller.signal, 'abort').length, 0);
  assert(
    fs.readdirSync(folder).every((name) => /^\d+\.txt$/.test(name)),
    'a temporary file is left',
  );

  const failed = outcomes.filter((errors) => errors.length > 0).length;
  world.branches.forEach(({ expected, got }, index) => {
    const [error, ...more] = outcomes[index];
    assert.deepStrictEqual(more, []);
    if (!error) return assert.deepStrictEqual(got, expected);
    if (world.event === 'destroy') assert.strictEqual(error.code, 'ERR_STREAM_PREMATURE_CLOSE');
    else assert.strictEqual(world.event === 'abort' ? error.cause : error, world.error);
    assert(isPrefix(got, expected), 'a failed reader got items that are no prefix of the model');
  });
  if (world.hasFired) assert(failed > 0, 'the error was lost');
  for (const { expected, got } of world.keepers) {
    if (failed === 0) assert.deepStrictEqual(got(), expected);
    else assert(isPrefix(got(), expected), 'a write got items that are no prefix of the model');
  }
  for (const { due, got } of world.dues) {
    assert.deepStrictEqual(got().slice(0, due.length), due, 'items before the failure did not arrive');
  }
  for (const { expected, got } of world.spies) {
    const tail = expected.slice(expected.length - got.length);
    if (failed === 0) assert.deepStrictEqual(got, tail);
    else
      assert(
        `,${expected},`.includes(got.length ? `,${got},` : ','),
        'a listener got no stretch of the model',
      );
  }
  return failed;
}

async function main() {
  const tally = {
    graphs: 0,
    streams: 0,
    ended_well: 0,
    cut_in_line: 0,
    failed_as_expected: 0,
    violations: 0,
  };
  // Node opens descriptors of its own at the first output, the first work in its thread pool and the first child.
  await fs.promises.stat(folder).then(() => [process.stdout, process.stderr]);
  await D.run(D.$exec('true'));
  await nextLoop();
  for (let seed = firstSeed; seed < firstSeed + count && tally.violations < 5; seed++) {
    const before = leftovers();
    const world = new World(seed, folder);
    try {
      tally[(await check(world, before)) > 0 ? 'failed_as_expected' : 'ended_well']++;
    } catch (error) {
      tally.violations++;
      const open = world.streams.filter((stream) => !stream.closed);
      console.error(
        `seed ${seed}: ${world.plan.join(' ')}\n${error.message.slice(0, 600)}`,
        open.slice(0, 8).map((stream) => util.inspect(stream, { depth: -1 })),
        strays.splice(0),
      );
    }
    tally.graphs++;
    if (world.dues.some(({ due }) => due.length > 0)) tally.cut_in_line++;
    tally.streams += world.streams.length;
    for (const name of fs.readdirSync(folder)) fs.rmSync(path.join(folder, name), { recursive: true });
  }
  fs.rmSync(folder, { recursive: true });
  console.log(JSON.stringify(tally));
  process.exit(tally.violations > 0 ? 1 : 0);
}

void main();
