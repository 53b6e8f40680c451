// The sources and the readers of a graph.
const fs = require('node:fs');
const { Readable } = require('node:stream');
const { finished } = require('node:stream/promises');
const D = require('steamduct');
const { wait } = require('./stages');

/** Each makes a stream of these numbers. */
const sources = {
  list: (_world, items) => D.new_stream({ values: items }),
  generator(world, items) {
    const pace = world.dice.pace();
    async function* values() {
      world.openIterators++;
      try {
        for (const n of items) yield (await wait(pace), n);
      } finally {
        world.openIterators--;
      }
    }
    return D.new_stream({ values: values() });
  },
  foreign: (world, items) => D.new_stream({ pipeline: [world.note(Readable.from(items))] }),
  file(world, items) {
    const file = world.newPath();
    fs.writeFileSync(file, items.map((n) => `${n}\n`).join(''));
    const highWaterMark = items.length + 1 + world.dice.below(100);
    return world.note(D.new_stream('lines', { file }, { highWaterMark })).pipe(D.$map(Number));
  },
};

/** Each reads a stream into `got`, and resolves to the list of errors that it will have received. */
const readers = {
  async run(world, stream, got) {
    const observer = world.note(D.$((n) => got.push(n)));
    return D.run(stream.pipe(observer), { signal: world.controller.signal }).then(
      () => [],
      (error) => [error],
    );
  },
  async loop({ dice }, stream, got) {
    const pace = dice.pace();
    try {
      for await (const n of stream) await wait((got.push(n), pace));
      return [];
    } catch (error) {
      return [error];
    }
  },
  async listener({ dice }, stream, got) {
    const pace = dice.pace();
    const every = 1 + dice.below(9);
    stream.on('data', (n) => got.push(n) % every || (stream.pause(), pace(() => stream.resume())));
    return finished(stream, { writable: false }).then(
      () => [],
      (error) => [error],
    );
  },
  finish(world, stream, got) {
    const outcomes = [];
    return new Promise((resolve) => {
      const settle = (outcome) => (outcomes.push(...outcome), resolve(outcomes));
      stream
        .pipe(world.note(D.$((n) => got.push(n))))
        .pipe(world.note(D.$('finish', () => settle([]))))
        .on('error', (error) => settle([error]));
    });
  },
};

module.exports = { readers, sources };
