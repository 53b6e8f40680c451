const { steady, until } = require('../support/streams');
const { control, fill, next, words } = require('./tools');

/** Writes with regard for back-pressure, and gives how many items went in before the stream stayed full. */
function capacityOf(stream) {
  let written = 0;
  const pour = () => {
    while (stream.write(String(written++)));
  };
  stream.on('drain', pour);
  pour();
  return steady(() => written).finally(() => stream.destroy());
}

module.exports = ({ D, sink, source }) => {
  const kinds = Object.entries({
    'a pass-through': (settings) => D.new_stream(settings),
    'a step': (settings) => D.new_stream({ transform: (item, send) => send(item) }, settings),
    'an async step': (settings) =>
      D.new_stream('async', { transform: (item, send) => send.done(item) }, settings),
    'a pipeline': (settings) => D.new_stream({ pipeline: [D.$pass(), D.$pass()] }, settings),
  });

  describe.each([...kinds, ['the control', control]])('%s', (_name, make) => {
    test.each([0, 1, 100])(
      'shows a mark of %i on both sides, and passes all items',
      async (highWaterMark) => {
        const stream = make({ highWaterMark });
        expect([stream.readableHighWaterMark, stream.writableHighWaterMark]).toEqual([
          highWaterMark,
          highWaterMark,
        ]);
        const reader = source(120).pipe(stream).pipe(sink());
        await next(reader, 'finish');
        expect(reader.items).toEqual(words(120));
      },
    );

    test('with no reader, fills its readable side to the mark', async () => {
      const stream = fill(make({ highWaterMark: 4 }), words(50));
      await until(() => stream.readableLength >= 4);
      expect(await steady(() => stream.readableLength)).toBe(4);
      stream.destroy();
    });
  });

  test.each([1, 4, 16, 100])("with a mark of %i, a pass-through takes as much as Node's", async (mark) => {
    const [ours, nodes] = [D.new_stream, control].map((make) => capacityOf(make({ highWaterMark: mark })));
    expect(await ours).toBe(await nodes);
  });
};
