const { Readable } = require('node:stream');
const { pipeline } = require('node:stream/promises');
const D = require('steamduct');
const {
  collect,
  from,
  range,
  rejection,
  runScript,
  steady,
  until,
  useFolder,
} = require('../../support/streams');
const { stages } = require('./stages');
const { event, finish, keeper, probe, turn } = require('./tools');

const { $, new_stream } = D;
const inFolder = useFolder();
const write = () => new_stream('write', 'lines', { file: inFolder('out') });

describe.each([
  ['a write', write],
  ['devnull', () => new_stream('devnull')],
  ['$bridge', () => D.$bridge(keeper())],
  ["$('finish')", () => $('finish', () => {})],
  ['a pipeline that ends in a write', () => new_stream({ pipeline: [D.$pass(), write()] })],
  ['a pipeline that ends in a Writable', () => new_stream({ pipeline: [D.$pass(), keeper()] })],
])('%s', (_name, make) => {
  async function spent() {
    const sink = from(range(3000)).pipe(make());
    await event(sink, 'close');
    return sink;
  }

  test.each([0, 1, 20_000])("runs unread over %i items, and emits 'end' and 'close'", async (count) => {
    const [source, sink, events] = [probe(count), make(), []];
    for (const name of ['end', 'close']) sink.on(name, () => events.push(name));
    await event(source.stream.pipe(sink), 'close');
    expect([source.taken, events]).toEqual([count, ['end', 'close']]);
  });

  test('runs at the end of stream.pipeline', async () => {
    const source = Readable.from(range(5000));
    await pipeline(source, make());
    expect(source.readableEnded).toBe(true);
  });

  test('gives everything to a reader that comes at once', async () => {
    expect(await collect(from(range(5000)).pipe(make()))).toEqual(range(5000));
  });

  test('gives everything to a late reader if it has discarded nothing', async () => {
    const sink = make();
    await turn();
    await turn();
    const items = collect(sink);
    from([1, 2]).pipe(sink);
    expect(await items).toEqual([1, 2]);
  });

  test.each([
    ['for await', collect],
    ['a pipe', async (sink) => D.run(sink.pipe(D.$pass()))],
    ['stream.pipeline', async (sink) => pipeline(sink, keeper())],
    [
      "a 'data' listener",
      async (sink) =>
        Promise.reject(
          await event(
            sink.on('data', () => {}),
            'error',
          ),
        ),
    ],
  ])('gives an error to %s that comes late', async (_way, read) => {
    expect(await rejection(read(await spent()))).toMatchObject({ code: 'ERR_LATE_READER' });
  });

  test("lets run, on_finish and $('finish') come late", async () => {
    const sink = await spent();
    await expect(D.run(sink)).resolves.toBeUndefined();
    await expect(new Promise((resolve) => D.on_finish(sink, resolve))).resolves.toBeUndefined();
    await expect(finish(sink)).resolves.toBeUndefined();
  });

  test("lets run and $('finish') come midway", async () => {
    const source = probe(20_000);
    const sink = source.stream.pipe(make());
    await until(() => source.taken > 0);
    await Promise.all([D.run(sink), finish(sink)]);
    expect(source.taken).toBe(20_000);
  });
});

test.each(stages)('%s works until it is full, and waits for a late reader', async (_name, make) => {
  const source = probe(8000);
  const stage = source.stream.pipe(make());
  await until(() => source.taken > 0);
  expect(await steady(() => source.taken)).toBeLessThan(8000);
  expect(await collect(stage)).toEqual(range(8000));
});

describe('when the process is about to exit', () => {
  test.each([3, 100_000])('a stream without a reader is drained of %i items', async (count) => {
    const result = await runScript((D, count) => {
      const last = D.new_stream({ values: Array(count).fill(1) }).pipe(D.$count((n) => console.log(n)));
      last.on('end', () => console.log('end'));
    }, count);
    expect(result).toEqual({ stdout: `${count}\nend\n`, stderr: '', status: 0 });
  });

  test('chains that start one another are all drained', async () => {
    const result = await runScript((D) => {
      const start = (round) =>
        D.new_stream({ values: Array(20_000).fill(1) }).pipe(
          D.$count(() => (round < 3 ? start(round + 1) : console.log(round))),
        );
      start(1);
    });
    expect(result).toEqual({ stdout: '3\n', stderr: '', status: 0 });
  });

  test('a forgotten branch does not stall its sibling', async () => {
    const result = await runScript((D) => {
      const source = D.new_stream({ values: Array(100_000).fill(1) });
      source.pipe(D.$pass());
      source.pipe(D.$('finish', () => console.log('done')));
    });
    expect(result).toEqual({ stdout: 'done\n', stderr: '', status: 0 });
  });

  test('a pipeline without a reader is drained', async () => {
    const result = await runScript((D) => {
      const pipeline = [
        D.new_stream({ values: Array(100_000).fill(1) }),
        D.$count((n) => console.log(n)),
        D.$pass(),
      ];
      D.new_stream({ pipeline });
    });
    expect(result).toEqual({ stdout: '100000\n', stderr: '', status: 0 });
  });

  test('an endless source that was never used does not keep the process alive', async () => {
    const result = await runScript((D) => {
      D.new_stream({ values: { [Symbol.iterator]: () => ({ next: () => ({ value: 1 }) }) } });
    });
    expect(result).toEqual({ stdout: '', stderr: '', status: 0 });
  });

  test('a stream whose reader paused is left alone', async () => {
    const result = await runScript((D) => {
      const last = D.new_stream({ values: Array(100_000).fill(1) }).pipe(
        D.$('stop', () => console.log('stop')),
      );
      last.once('data', () => last.pause());
    });
    expect(result).toEqual({ stdout: '', stderr: '', status: 0 });
  });

  test.each([
    ['done', 'D.$async(function forgetful(item, send) {})'],
    ['done', 'D.new_stream({ pipeline: [D.$async(function forgetful(item, send) {})] })'],
    [
      'done',
      "D.new_stream({ duct: require('steamduct/core').$async(function forgetful(d, send, done) {}) })",
    ],
    ['end', 'D.$(function forgetful(item, send, end) {})'],
    ['end', 'D.$async(function forgetful(item, send, end) { send.done(); })'],
    ['callback', 'D.$through(function forgetful(item, encoding, callback) {})'],
  ])('a warning names a step that never called %s: %s', async (call, step) => {
    const { stderr } = await runScript(
      `(D) => D.new_stream({ values: [1] }).pipe(${step}).pipe(D.new_stream('devnull'))`,
    );
    expect(stderr.match(/Warning:.*/g)).toEqual([expect.stringContaining('forgetful')]);
    expect(stderr).toContain(call);
  });

  test('there is no warning after a failure or for an idle stream', async () => {
    const result = await runScript((D) => {
      D.new_stream().pipe(D.$async((item, send) => send.done(item)));
      const stuck = D.new_stream({ values: [1] }).pipe(D.$async((_item, _send) => void stuck.destroy()));
    });
    expect(result).toEqual({ stdout: '', stderr: '', status: 0 });
  });
});

test('in a process that lives on, only a stream that never had a reader warns, once, and keeps its items', async () => {
  const { stdout, stderr } = await runScript((D) => {
    const source = () => D.new_stream({ values: Array(50_000).fill(1) });
    const start = Date.now();
    const alive = setInterval(() => {}, 1000);
    source()
      .pipe(D.$pass())
      .pipe(new (require('node:stream').Writable)({ objectMode: true, write() {} }));
    D.new_stream().pipe(D.$pass());
    const last = source()
      .pipe(D.$pass())
      .pipe(D.$(function lonely(_item) {}));
    process.once('warning', () => {
      console.log(Date.now() - start > 4500);
      setTimeout(async () => {
        console.log((await last.toArray()).length, 'items');
        clearInterval(alive);
      }, 300);
    });
  });
  expect(stdout).toBe('true\n50000 items\n');
  expect(stderr.match(/Warning:.*/g)).toEqual([expect.stringMatching(/lonely.*\$\('finish'/)]);
});
