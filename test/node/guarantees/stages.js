const { PassThrough } = require('node:stream');
const D = require('steamduct');
const C = require('steamduct/core');
const { keeper } = require('./tools');

const { $, $async, new_stream } = D;

function loop() {
  const middle = new PassThrough({ objectMode: true });
  return new_stream({ duplex: [middle, middle] });
}

/** One stage of each build that passes its items on unchanged and is no sink, as rows for `test.each`. */
const stages = Object.entries({
  'a pass-through': () => new_stream(),
  'an observer': () => $((_item) => {}),
  'a step': () => $((item, send) => send(item)),
  'a step with an end': () => $((item, send, end) => (end ? end() : send(item))),
  'an asynchronous step': () => $async(async (item, send) => send(item)),
  'a concurrent step': () => $async({ concurrency: 4 }, async (item, send) => send(item)),
  'a library transform': () => D.$map((item) => item),
  'a duct': () => new_stream({ duct: C.pull(C.$pass(), C.$pass()) }),
  'a pipeline': () => new_stream({ pipeline: [D.$pass(), new_stream()] }),
  'a mixed pipeline': () => new_stream({ pipeline: [D.$pass(), new PassThrough({ objectMode: true })] }),
  'a duplex': loop,
  $tap: () => D.$tap(new_stream()),
  $select: () => D.$select(() => ({ key: 0 }), [D.$pass()]),
  $through: () => D.$through((item, _encoding, done) => done(null, item)),
});

/** The same, and a bridge. */
const stagesAndBridge = [...stages, ['$bridge', () => D.$bridge(keeper())]];

/** Those that let a stop from below go further up. */
const stoppableStages = stages.filter(([name]) => name !== '$tap');

module.exports = { stoppableStages, stages, stagesAndBridge };
