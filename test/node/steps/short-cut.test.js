const { Transform } = require('node:stream');
const D = require('steamduct');
const { range } = require('../../support/streams');
const { turn } = require('../guarantees/tools');

const ours = (see) => D.$((item, send) => (see(item), send(item)));
const nodes = (see) =>
  new Transform({ objectMode: true, transform: (item, _encoding, done) => (see(item), done(null, item)) });

const calls = {
  pause: (stream) => stream.pause(),
  cork: (stream) => stream.cork(),
  end: (stream) => stream.end(),
  destroy: (stream) => stream.destroy(),
  setEncoding: (stream) => stream.setEncoding('hex'),
  "a 'readable' listener": (stream) => stream.on('readable', () => {}),
  "a second 'data' listener": (stream, log) => stream.on('data', (item) => log.push(['second', item])),
};

/** Writes eight items to a flowing stream, with the call at the fifth. Tells what was heard by the last write. */
async function story(make, call, from) {
  const log = [];
  const at = (place, item) => place === from && item[0] === 4 && call(stream, log);
  const stream = make((item) => at('the step', item));
  stream.on('error', () => {});
  stream.on('data', (item) => (log.push(item), at('the listener', item)));
  await turn();
  for (const item of range(8).map((n) => Buffer.from([n]))) {
    stream.write(item);
    at('the writer', item);
  }
  const heard = [...log];
  stream.destroy();
  return heard;
}

describe.each(['the writer', 'the step', 'the listener'])(
  'in a steady flow of single items, from %s',
  (from) => {
    // Node goes on to emit the item of a step that has destroyed its stream.
    const names = Object.keys(calls).filter((name) => name !== 'destroy' || from !== 'the step');
    test.each(names)('%s takes effect as in a Transform', async (name) => {
      const expected = await story(nodes, calls[name], from);
      expect(expected).not.toEqual(await story(nodes, () => {}, from));
      expect(await story(ours, calls[name], from)).toEqual(expected);
    });
  },
);

test('a step that destroys its stream in such a flow emits nothing more', async () => {
  expect(await story(ours, calls.destroy, 'the step')).toEqual(range(4).map((n) => Buffer.from([n])));
});
