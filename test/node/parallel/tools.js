const core = require('steamduct/core');
const D = require('steamduct');
const { loadProgram } = require('../../../src/node/parallel/load');
const { openParallel } = require('../../../src/node/parallel/parallel');
const { openHere } = require('../../../src/node/parallel/posts');
const { from } = require('../../support/streams');

const STEPS = require.resolve('./fixtures/steps');

/** Opens a lane in this thread that takes its time, at random. Many runs are too slow with real threads. */
const hireHere = (random) => (setup, head, onReport) => {
  const inTurn = (wait) => {
    let queue = Promise.resolve();
    return (task) => void (queue = queue.then(wait).then(task));
  };
  const answer = inTurn(async () => {
    while (random() < 0.5) await new Promise(setImmediate);
  });
  const opening = loadProgram(setup).then((program) =>
    openHere(program, setup.hasRejects, head, (report) => answer(() => onReport(report))),
  );
  return {
    send: (message) => void opening.then((post) => post.send(message)),
    close: () => opening.then((post) => post.close()),
  };
};

/**
 * `$parallel` over the steps that `make(core, data, worker_threads)` gives. It shares its work after the first job,
 * in blocks of `block` bytes or batches of `batch` items. With `random`, the other lanes run in this thread too.
 */
function eager(make, { data, block = 64, batch = 4, random, ...settings } = {}) {
  const tuning = { milliseconds: 0, bytes: 0, largestBlock: block, largestBatch: batch };
  const overrides = { tuning, ...(random && { hire: hireHere(random) }) };
  return openParallel(STEPS, { threads: 2, ...settings, data: { code: String(make), data } }, overrides)
    .stream;
}

/** `$parallel` over those steps, as a user gets it. */
const plain = (make, { data, ...settings } = {}) =>
  D.$parallel(STEPS, { ...settings, data: { code: String(make), data } });

/** The same steps as the members of a run in this thread. */
const alone = (make, data) => [core.pull(...make(core, data, require('node:worker_threads')))];

/** What comes out of the stages, and the error after it, if any. */
async function outcomeOf(values, ...stages) {
  const items = [];
  const keep = D.$((item) => void items.push(item));
  const error = await D.run(from(values), ...stages, keep).then(
    () => undefined,
    (thrown) => thrown,
  );
  return { items, error };
}

/** Strings and bytes as one text. */
const textOf = (items) => Buffer.concat(items.map((item) => Buffer.from(item))).toString();

/** Numbers from 0 up to 1 that follow from the seed. */
function seeded(seed) {
  let state = seed;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

module.exports = { STEPS, alone, eager, outcomeOf, plain, seeded, textOf };
