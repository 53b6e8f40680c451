const { collect, rejection, steady, until } = require('../../support/streams');
const { fill, next, words } = require('../tools');

module.exports = ({ make, source }) => {
  test('for await gets all items, and the stream closes', async () => {
    const stream = source(300).pipe(make());
    expect(await collect(stream)).toEqual(words(300));
    await until(() => stream.closed);
  });

  test('for await of a stream that has ended gets nothing', async () => {
    const stream = make().end().resume();
    await next(stream, 'close');
    expect(await collect(stream)).toEqual([]);
  });

  test('a slow loop holds the source back', async () => {
    const from = source(Infinity);
    for await (const item of from.pipe(make())) {
      expect(item).toBe('0');
      expect(await steady(() => from.given)).toBeLessThan(5000);
      break;
    }
    from.destroy();
  });

  test('break closes the stream', async () => {
    const stream = fill(make(), words(100));
    for await (const item of stream) if (item === '3') break;
    await until(() => stream.closed);
    expect(stream.readable).toBe(false);
  });

  test('a throw in the loop comes out as it is, and closes the stream', async () => {
    const [stream, error] = [fill(make(), words(100)), new Error('in the loop')];
    const loop = async () => {
      for await (const item of stream) if (item === '3') throw error;
    };
    expect(await rejection(loop())).toBe(error);
    await until(() => stream.closed);
  });

  test('destroy(error) throws that error in the loop', async () => {
    const [stream, error] = [make(), new Error('broken')];
    const looping = rejection(collect(stream));
    stream.destroy(error);
    expect(await looping).toBe(error);
  });

  test('destroy() throws a premature close in the loop', async () => {
    const stream = make();
    const looping = rejection(collect(stream));
    stream.destroy();
    expect((await looping).code).toBe('ERR_STREAM_PREMATURE_CLOSE');
  });

  test('a loop that comes after a failure gets the error', async () => {
    const [stream, error] = [make(), new Error('broken')];
    await next(stream.destroy(error), 'error');
    expect(await rejection(collect(stream))).toBe(error);
  });

  test('requests that overlap are answered in order', async () => {
    const iterator = fill(make(), words(2))[Symbol.asyncIterator]();
    const answers = await Promise.all([iterator.next(), iterator.next(), iterator.next()]);
    expect(answers.map(({ value, done }) => (done ? 'done' : value))).toEqual(['0', '1', 'done']);
  });

  test('iterator({ destroyOnReturn: false }) leaves the rest for the next loop', async () => {
    const stream = fill(make(), words(100));
    for await (const item of stream.iterator({ destroyOnReturn: false })) if (item === '3') break;
    expect(await collect(stream)).toEqual(words(100).slice(4));
  });
};
