const { rejection, steady, until } = require('../../support/streams');
const { fill, listen, next, record, words } = require('../tools');

module.exports = ({ make, sink, source, streams }) => {
  const { finished } = streams.promises;
  const ALL = ['data', 'end', 'finish', 'error', 'close'];

  test("destroy() marks it at once, and later emits only 'close'", async () => {
    const stream = make();
    const log = record(stream, ...ALL);
    expect(stream.destroy()).toBe(stream);
    expect([stream.destroyed, stream.readable, stream.writable, log]).toEqual([true, false, false, []]);
    await next(stream, 'close');
    await steady(() => log.length);
    expect([log, stream.errored, stream.closed]).toEqual([['close'], null, true]);
  });

  test("destroy(error) emits that error, then 'close', and a second destroy does nothing", async () => {
    const [stream, error] = [make(), new Error('first')];
    const log = record(stream, ...ALL);
    stream.destroy(error).destroy(new Error('second'));
    expect([stream.errored, log]).toEqual([error, []]);
    expect(await next(stream, 'error')).toBe(error);
    await until(() => stream.closed);
    await steady(() => log.length);
    expect(log).toEqual(['error', 'close']);
  });

  test("destroy in a 'data' listener stops the items", async () => {
    const stream = make();
    const items = listen(stream);
    stream.on('data', (item) => item === '4' && stream.destroy());
    await next(source(1000).pipe(stream), 'close');
    expect(items).toEqual(words(5));
  });

  test('destroy(error) fails the writes that wait behind a cork', async () => {
    const [stream, error] = [make(), new Error('broken')];
    const answers = [];
    stream.on('error', () => {}).cork();
    for (const word of words(3)) stream.write(word, (answer) => answers.push(answer));
    await next(stream.destroy(error), 'close');
    await until(() => answers.length === 3);
    expect(answers).toEqual([error, error, error]);
  });

  test('a write after destroy is refused through its callback alone', async () => {
    const stream = make().destroy();
    const log = record(stream, 'error', 'data');
    const error = await new Promise((resolve) => stream.write('late', resolve));
    await steady(() => log.length);
    expect([error.code, log]).toEqual(['ERR_STREAM_DESTROYED', []]);
  });

  test('destroy unpipes a foreign source, and leaves it open', async () => {
    const [from, stream] = [source(Infinity), make()];
    const reader = from.pipe(stream).pipe(sink({ isStuck: true }));
    await until(() => reader.items.length > 0);
    await next(stream.destroy(), 'close');
    await steady(() => from.given);
    expect([from.destroyed, from.listenerCount('data'), reader.writable]).toEqual([false, 0, true]);
  });

  test('finished resolves after the end, also when asked late', async () => {
    const stream = fill(make().resume(), words(3));
    await finished(stream);
    expect([stream.readableEnded, stream.writableFinished]).toEqual([true, true]);
    await finished(stream);
  });

  test('finished tells of a premature close', async () => {
    const stream = make();
    const waiting = rejection(finished(stream));
    stream.destroy();
    expect((await waiting).code).toBe('ERR_STREAM_PREMATURE_CLOSE');
  });

  test('addAbortSignal destroys it with an AbortError', async () => {
    const controller = new AbortController();
    const stream = streams.addAbortSignal(controller.signal, make());
    controller.abort();
    expect(await next(stream, 'error')).toMatchObject({ name: 'AbortError', code: 'ABORT_ERR' });
    expect(stream.destroyed).toBe(true);
  });
};
