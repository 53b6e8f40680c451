// Each library makes three streams of objects in its own way, from plain functions that may throw:
// `source(next)`, where `next()` gives an item or null; `through(map)`; and `sink(take)`, which awaits `take(item)`.
const { Minipass } = require('minipass');
const miss = require('mississippi');
const streamx = require('streamx');
const through2 = require('through2');

/** Gives the result of `fn`, or what it throws, to a callback in Node's style. */
function settle(callback, fn) {
  let result;
  try {
    result = fn();
  } catch (error) {
    return callback(error);
  }
  if (result?.then) result.then(() => callback(), callback);
  else callback(null, result);
}

const onClasses = ({ Readable, Transform, Writable }) => ({
  source: (next) =>
    new Readable({
      objectMode: true,
      read() {
        settle((error, item) => (error ? this.destroy(error) : this.push(item)), next);
      },
    }),
  through: (map) =>
    new Transform({ objectMode: true, transform: (item, _, done) => settle(done, () => map(item)) }),
  sink: (take) =>
    new Writable({ objectMode: true, write: (item, _, done) => settle(done, () => take(item)) }),
});

class MinipassMap extends Minipass {
  constructor(map) {
    super({ objectMode: true });
    this.map = map;
  }

  write(item) {
    let hasRoom = false;
    settle(
      (error, result) => (error ? this.destroy(error) : (hasRoom = super.write(result))),
      () => this.map(item),
    );
    return hasRoom;
  }
}

const node = onClasses(require('node:stream'));

module.exports = {
  'node:stream': node,
  'readable-stream': onClasses(require('readable-stream')),
  through2: { ...node, through: (map) => through2.obj((item, _, done) => settle(done, () => map(item))) },
  mississippi: {
    source: (next) => miss.from.obj((_size, done) => settle(done, next)),
    through: (map) => miss.through.obj((item, _, done) => settle(done, () => map(item))),
    sink: (take) => miss.to.obj((item, _, done) => settle(done, () => take(item))),
  },
  streamx: {
    source: (next) =>
      new streamx.Readable({
        read(done) {
          settle(done, () => void this.push(next()));
        },
      }),
    through: (map) => new streamx.Transform({ transform: (item, done) => settle(done, () => map(item)) }),
    sink: (take) => new streamx.Writable({ write: (item, done) => settle(done, () => take(item)) }),
  },
  minipass: {
    ...node,
    source(next) {
      const stream = new Minipass({ objectMode: true });
      const pour = () =>
        settle(
          (error) => error && stream.destroy(error),
          () => {
            for (let item; !stream.destroyed;) {
              if ((item = next()) === null) return void stream.end();
              if (!stream.write(item)) return;
            }
          },
        );
      setImmediate(() => (stream.on('drain', () => stream.writable && pour()), pour()));
      return stream;
    },
    through: (map) => new MinipassMap(map),
  },
};
