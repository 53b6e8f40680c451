const { once } = require('node:events');
const { COUNT, makeTotal, maps, numbers } = require('../shared/numbers');
const { counted } = require('../shared/size');

module.exports = {
  about: ({ scale }) => `${counted(COUNT, scale)} numbers from a generator through ten piped maps`,
  goals: { must: [{ times: 5.5, of: 'node' }], aim: [{ times: 10, of: 'node' }] },
  slow: ['streamx', 'minipass'],
  contenders: { steamduct, node, streamx, minipass },
};

const pipeMaps = (source, makeStage) => maps.reduce((stream, map) => stream.pipe(makeStage(map)), source);

function steamduct({ scale }) {
  const { $, $map, new_stream, run } = require('steamduct');
  return async () => {
    const total = makeTotal();
    const last = pipeMaps(new_stream({ values: numbers(scale) }), (map) => $map(map));
    await run(last.pipe($((n, _send) => total.add(n))));
    return total.sum;
  };
}

function node({ scale }) {
  const { Readable, Transform, Writable } = require('node:stream');
  const stage = (map) =>
    new Transform({ objectMode: true, transform: (n, _encoding, done) => done(null, map(n)) });
  return async () => {
    const total = makeTotal();
    const write = (n, _encoding, done) => {
      total.add(n);
      done();
    };
    const sink = new Writable({ objectMode: true, write });
    await once(pipeMaps(Readable.from(numbers(scale)), stage).pipe(sink), 'finish');
    return total.sum;
  };
}

function streamx({ scale }) {
  const { Readable, Transform, Writable } = require('streamx');
  const stage = (map) => new Transform({ transform: (n, done) => done(null, map(n)) });
  return async () => {
    const total = makeTotal();
    const iterator = numbers(scale);
    // Its Readable.from takes no synchronous generator.
    const source = new Readable({
      read(done) {
        let next;
        do next = iterator.next();
        while (this.push(next.done ? null : next.value) && !next.done);
        done(null);
      },
    });
    const write = (n, done) => {
      total.add(n);
      done(null);
    };
    await once(pipeMaps(source, stage).pipe(new Writable({ write })), 'finish');
    return total.sum;
  };
}

function minipass({ scale }) {
  const { Minipass } = require('minipass');
  class Mapper extends Minipass {
    constructor(map) {
      super({ objectMode: true });
      this.map = map;
    }
    write(n) {
      return super.write(this.map(n));
    }
  }
  return async () => {
    const total = makeTotal();
    const source = new Minipass({ objectMode: true });
    const last = pipeMaps(source, (map) => new Mapper(map));
    const ended = last.on('data', total.add).promise();
    for (const n of numbers(scale)) if (!source.write(n)) await once(source, 'drain');
    source.end();
    await ended;
    return total.sum;
  };
}
