const { makeTotal, maps } = require('../shared/numbers');
const { counted, scaled } = require('../shared/size');

const RUNS = 20_000;
const ITEMS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
const [first, second] = maps;

module.exports = {
  about: ({ scale }) => `${counted(RUNS, scale)} runs of ten items through three stages, one after another`,
  goals: { must: [{ times: 1, of: 'node' }], aim: [{ times: 2, of: 'node' }] },
  contenders: { steamduct, node },
};

function steamduct({ scale }) {
  const { $map, $watch, run } = require('steamduct');
  return repeated(scale, (add) => run(ITEMS, $map(first), $map(second), $watch(add)));
}

function node({ scale }) {
  const { Readable, Transform, Writable } = require('node:stream');
  const { pipeline } = require('node:stream/promises');
  const stage = (map) =>
    new Transform({ objectMode: true, transform: (n, _encoding, done) => done(null, map(n)) });
  const sink = (add) => new Writable({ objectMode: true, write: (n, _encoding, done) => done(add(n)) });
  return repeated(scale, (add) => pipeline(Readable.from(ITEMS), stage(first), stage(second), sink(add)));
}

function repeated(scale, runOnce) {
  return async () => {
    const total = makeTotal();
    for (let left = scaled(RUNS, scale); left > 0; left--) await runOnce(total.add);
    return total.sum;
  };
}
