// Each entry is a row of the table in docs/existing-code.md, and shows Node's behaviour beside ours.
const { Readable, Transform } = require('node:stream');
const { collect, numbers, rejection, steady, until } = require('../support/streams');
const { control, fill, listen, next, record, words } = require('./tools');

const error = new Error('broken');
const ignore = () => {};

module.exports = {
  async 'An error above'({ D }) {
    const [ours, nodes] = [D.new_stream, control].map((make) => {
      const first = make().on('error', ignore);
      const log = record(first.pipe(make()), 'error', 'close');
      first.destroy(error);
      return log;
    });
    await until(() => ours.length === 2);
    expect([ours, nodes]).toEqual([['error', 'close'], []]);
  },

  async '`destroy()` above'({ D }) {
    const [ours, nodes] = [D.new_stream, control].map((make) => {
      const first = make();
      const last = first.pipe(make());
      first.destroy();
      return last;
    });
    expect((await next(ours, 'error')).code).toBe('ERR_STREAM_PREMATURE_CLOSE');
    expect(nodes.destroyed).toBe(false);
  },

  async 'The last reader fails or closes'({ D, sink, source }) {
    for (const reason of [error, undefined]) {
      const [ours, nodes] = [D.new_stream({ values: numbers() }), source(Infinity)];
      for (const from of [ours, nodes]) from.pipe(sink()).on('error', ignore).destroy(reason);
      await until(() => ours.closed);
      expect(nodes.destroyed).toBe(false);
      nodes.destroy();
    }
  },

  async 'A step throws'({ D }) {
    const ours = D.$((item, send) => {
      if (item === '3') throw error;
      send(item);
    });
    const nodes = new Transform({
      objectMode: true,
      transform: (item, _encoding, callback) => callback(item === '3' ? error : null, item),
    });
    const seen = [ours, nodes].map(async (stream) => {
      const items = [];
      const looping = rejection(
        (async () => {
          for await (const item of stream) items.push(item);
        })(),
      );
      fill(stream, words(5));
      return [await looping, items];
    });
    expect(await Promise.all(seen)).toEqual([
      [error, words(3)],
      [error, []],
    ]);
  },

  async "`emit('error')`"({ D }) {
    const [ours, nodes] = [D.new_stream(), control()];
    const logs = [ours, nodes].map((stream) => record(stream, 'error', 'close'));
    for (const stream of [ours, nodes]) stream.emit('error', error);
    expect(logs).toEqual([[], ['error']]);
    await next(ours, 'close');
    expect(logs).toEqual([['error', 'close'], ['error']]);
  },

  async '`destroy()` during a write'({ D }) {
    const [ours, nodes] = [D.new_stream, control].map((make) => {
      const [stream, answers] = [make({ highWaterMark: 1 }), []];
      stream.write('a', (answer) => answers.push(answer.code));
      stream.destroy();
      return answers;
    });
    await until(() => ours.length > 0);
    expect([ours, nodes]).toEqual([['ERR_STREAM_PREMATURE_CLOSE'], []]);
  },

  async "`'data'` after `destroy()`"({ D }) {
    // Whether Node emits them depends on its version, so there is no control here.
    const stream = fill(D.new_stream(), words(3));
    await until(() => stream.readableLength === 3);
    const items = listen(stream);
    await next(stream.destroy(), 'close');
    expect(items).toEqual([]);
  },

  async 'Leaving `for await`'({ D }) {
    const [ours, nodes] = [D.new_stream(), control()];
    const written = [];
    const bridge = D.$bridge(new WritableStream({ write: (item) => void written.push(item) }));
    for (const stream of [ours, nodes, bridge]) {
      stream.write('a');
      for await (const item of stream) if (item === 'a') break;
    }
    await until(() => ours.closed && nodes.closed);
    expect([ours.errored, nodes.errored.name, bridge.writable]).toEqual([null, 'AbortError', true]);
    await next(bridge.end('b'), 'close');
    expect(written).toEqual(['a', 'b']);
  },

  async 'A sink with no reader'({ D, sink, source }) {
    const [ours, nodes] = [D.new_stream('devnull'), control()].map((to) => source(100).pipe(to));
    await next(ours, 'close');
    expect([ours.readableEnded, await steady(() => nodes.writableFinished)]).toEqual([true, false]);
    expect((await next(ours.pipe(sink()), 'error')).code).toBe('ERR_LATE_READER');
    expect(await collect(nodes)).toEqual(words(100));
  },

  async 'Working ahead'({ D, sink }) {
    const aheadIn = async (from, stream) => {
      const reader = from.pipe(stream).pipe(sink({ isStuck: true }));
      await until(() => reader.items.length > 0);
      await steady(() => from.given);
      reader.destroy();
      return from.given;
    };
    const counted = (open) => {
      const values = function* () {
        for (;;) yield from.given++;
      };
      const from = Object.assign(open(values()), { given: 0 });
      return from;
    };
    const ours = (settings) =>
      aheadIn(
        counted((values) => D.new_stream({ values }, settings)),
        D.new_stream(settings),
      );
    expect(await aheadIn(counted(Readable.from), control())).toBeLessThan(64);
    const ahead = await ours({});
    expect(ahead).toBeGreaterThan(64);
    expect(ahead).toBeLessThan(4 * 512);
    expect(await ours({ highWaterMark: 4 })).toBeLessThan(32);
  },

  async 'Large items'({ D }) {
    const items = Array(16).fill('x'.repeat(1024 * 1024));
    const [ours, nodes] = [D.new_stream(), control()].map((stream) => fill(stream, items));
    await until(() => ours.readableLength > 0);
    expect([await steady(() => ours.readableLength), nodes.readableLength]).toEqual([1, 16]);
    ours.destroy();
  },

  async "The moment of `'data'`"({ D }) {
    const [ours, nodes] = [D.new_stream({ pipeline: [D.$pass()] }), control()];
    const seen = [ours, nodes].map(listen);
    await Promise.all([next(ours, 'resume'), next(nodes, 'resume')]);
    for (const stream of [ours, nodes]) stream.write('a');
    expect(seen).toEqual([[], ['a']]);
    await next(ours.end(), 'close');
    expect(seen).toEqual([['a'], ['a']]);
  },

  async 'A wrapped `write`'({ D }) {
    const counts = [D.new_stream, control].map(async (make) => {
      const [first, last] = [make(), make()];
      const write = jest.spyOn(last, 'write');
      const items = listen(first.pipe(last));
      fill(first, words(5));
      await next(last, 'end');
      return [items, write.mock.calls.length];
    });
    expect(await Promise.all(counts)).toEqual([
      [words(5), 0],
      [words(5), 5],
    ]);
  },

  async 'A synchronous source'({ D }) {
    let hasTimerRun = false;
    function* untilTimer(most) {
      setTimeout(() => (hasTimerRun = true));
      for (let n = 0; n < most && !hasTimerRun; n++) yield n;
    }
    await next(Readable.from(untilTimer(50_000)).resume(), 'end');
    expect(hasTimerRun).toBe(false);
    await until(() => hasTimerRun);
    hasTimerRun = false;
    await next(D.new_stream({ values: untilTimer(1e9) }).resume(), 'end');
    expect(hasTimerRun).toBe(true);
  },

  async '`write(undefined)`'({ D }) {
    const items = [D.new_stream(), control()].map((stream) => collect(fill(stream, [undefined, 'a'])));
    expect(await Promise.all(items)).toEqual([[D.NULL, 'a'], ['a']]);
  },

  '`.pipe()` into a source'({ D }) {
    const pipeIntoSource = (stream) => () => stream.pipe(Readable.from([]));
    expect(pipeIntoSource(D.new_stream())).toThrow(expect.objectContaining({ code: 'ERR_BAD_PIPE' }));
    expect(pipeIntoSource(control())).not.toThrow();
  },
};
