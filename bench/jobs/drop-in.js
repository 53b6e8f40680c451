const { Readable, Transform, Writable } = require('node:stream');
const { pipeline } = require('node:stream/promises');
const { COUNT, makeTotal, numbers } = require('../shared/numbers');
const { counted } = require('../shared/size');

const double = (n) => n * 2;

module.exports = {
  about: ({ scale }) =>
    `${counted(COUNT, scale)} numbers through one map between Node's Readable and Writable`,
  goals: { must: [{ times: 0.9, of: 'node' }], aim: [{ times: 1.1, of: 'node' }] },
  contenders: { steamduct, node },
};

function steamduct({ scale }) {
  const { $ } = require('steamduct');
  const step = (n, send) => send(double(n));
  return () => around($(step), scale);
}

function node({ scale }) {
  const transform = (n, _encoding, done) => done(null, double(n));
  return () => around(new Transform({ objectMode: true, transform }), scale);
}

async function around(stage, scale) {
  const total = makeTotal();
  const write = (n, _encoding, done) => {
    total.add(n);
    done();
  };
  await pipeline(Readable.from(numbers(scale)), stage, new Writable({ objectMode: true, write }));
  return total.sum;
}
