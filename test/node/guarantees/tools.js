const fs = require('node:fs');
const { Writable } = require('node:stream');
const D = require('steamduct');
const { numbers } = require('../../support/streams');

/** Resolves on the next turn of the event loop. */
const turn = () => new Promise((resolve) => setImmediate(resolve));

/** Resolves with an event's first argument. Unlike `events.once`, it adds no 'error' listener. */
const event = (emitter, name) => new Promise((resolve) => emitter.once(name, resolve));

/** Resolves when a `$('finish')` piped to this stream calls its handler. */
const finish = (stream) => new Promise((resolve) => stream.pipe(D.$('finish', resolve)));

/** A list that fills with the arguments of an event. */
function record(emitter, name) {
  const seen = [];
  emitter.on(name, (value) => seen.push(value));
  return seen;
}

/** A source that tells how many items were `taken` from it, and whether it was `closed`. */
function probe(count = Infinity, make = (n) => n) {
  const state = { taken: 0, closed: false };
  function* values() {
    try {
      for (const n of numbers(count)) {
        state.taken++;
        yield make(n);
      }
    } finally {
      state.closed = true;
    }
  }
  return Object.assign(state, { stream: D.new_stream({ values: values() }) });
}

/** A Writable of Node's that keeps its `items`. `pace` gets each write's callback and item. */
function keeper(pace = (done) => done(), settings = {}) {
  const items = [];
  const write = (item, _encoding, done) => {
    items.push(item);
    pace(done, item);
  };
  return Object.assign(new Writable({ objectMode: true, write, ...settings }), { items });
}

/** Calls back later each time: mostly on the next tick, and now and then after a turn of the event loop. */
function dawdler() {
  let calls = 0;
  return (done) => void (calls++ % 50 === 0 ? setImmediate(done) : process.nextTick(done));
}

/** A keeper that is slower than its source. */
const slowKeeper = () => keeper(dawdler());

/** A promise, `opened`, that resolves when `open` is called. */
function gate() {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  return { open, opened };
}

/** A keeper that completes no write until `open` is called. */
function stuckKeeper() {
  const { open, opened } = gate();
  return Object.assign(
    keeper((done) => opened.then(() => done())),
    { open },
  );
}

/** A stage that holds its first item until `opened` resolves. */
const $held = (opened) => D.$async(async (item, send) => send(await opened.then(() => item)));

/** A stage that is slower than its source. */
function $slow() {
  const later = dawdler();
  return D.$async((item, send) => later(() => send.done(item)));
}

/** A stage that throws when it sees this item. */
const $failAt = (bad, error) =>
  D.$((item) => {
    if (item === bad) throw error;
  });

/** An observer that adds each item to a list. */
const $into = (list) => D.$((item) => void list.push(item));

/** What a function throws. Fails if it returns. */
function thrown(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error(`Expected a throw from ${call}`);
}

/** A file's text. */
const textOf = (file) => fs.readFileSync(file, 'utf8');

/** The text of a file with one item on each line. */
const linesOf = (items) => items.map((item) => `${item}\n`).join('');

/** Writes a file, and gives its path. */
function saved(file, content) {
  fs.writeFileSync(file, content);
  return file;
}

module.exports = {
  $failAt,
  $held,
  $into,
  $slow,
  event,
  finish,
  gate,
  keeper,
  linesOf,
  probe,
  record,
  saved,
  slowKeeper,
  stuckKeeper,
  textOf,
  thrown,
  turn,
};
