const { PassThrough } = require('node:stream');

/** Node's own stream, to compare with. */
const control = (options) => new PassThrough({ objectMode: true, ...options });

/** '0', '1', '2', …: strings, because a file takes nothing else. */
const words = (count) => Array.from({ length: count }, (_, n) => String(n));

/** The first argument of the next such event. Unlike `events.once`, it does not listen for errors. */
const next = (stream, event) => new Promise((resolve) => stream.once(event, resolve));

/** A list that grows by the name of each of these events. */
function record(stream, ...events) {
  const log = [];
  for (const event of events) stream.on(event, () => log.push(event));
  return log;
}

/** A list that grows by each item. */
function listen(stream) {
  const items = [];
  stream.on('data', (item) => items.push(item));
  return items;
}

/** Writes all items with no regard for back-pressure, then ends. */
function fill(stream, items) {
  for (const item of items) stream.write(item);
  return stream.end();
}

/** Tools that make streams of the given base. */
function toolsOn({ Writable, Readable }) {
  /** A writable that keeps its `items`. With `isStuck`, it answers no write before `release()`. */
  function sink({ isStuck = false } = {}) {
    let held;
    const stream = new Writable({
      objectMode: true,
      highWaterMark: 2,
      write(item, _encoding, callback) {
        stream.items.push(item);
        if (isStuck) held = callback;
        else callback();
      },
    });
    const release = () => {
      isStuck = false;
      held?.();
    };
    return Object.assign(stream, { items: [], release });
  }

  /** A readable of `words(count)` that tells how many it has `given`. */
  function source(count) {
    const stream = new Readable({
      objectMode: true,
      read: () => stream.push(stream.given < count ? String(stream.given++) : null),
    });
    return Object.assign(stream, { given: 0 });
  }

  return { sink, source };
}

module.exports = { control, fill, listen, next, record, toolsOn, words };
