const fs = require('node:fs');
const D = require('steamduct');
const { from, runScript, until, useFolder } = require('../../support/streams');
const { stagesAndBridge } = require('./stages');
const { $into, event, finish, gate, textOf } = require('./tools');

const inFolder = useFolder();

test.each(stagesAndBridge)('a lone item moves through %s', async (_name, make) => {
  const [source, items] = [D.new_stream(), []];
  const done = finish(source.pipe(make()).pipe($into(items)));
  for (const count of [1, 2, 3]) {
    source.write(count);
    await until(() => items.length === count);
  }
  source.end();
  await done;
  expect(items).toEqual([1, 2, 3]);
});

test('a lone line reaches the file', async () => {
  const sink = D.new_stream('write', 'lines', { file: inFolder('a') });
  sink.write('one');
  await until(() => fs.existsSync(inFolder('a')) && textOf(inFolder('a')) === 'one\n');
  await D.run(sink.end('two'));
  expect(textOf(inFolder('a'))).toBe('one\ntwo\n');
});

test('a lone text leaves $encode', async () => {
  const encode = D.$encode();
  encode.write('a');
  expect(String(await event(encode, 'data'))).toBe('a');
});

test('an item of an async source does not wait for the next', async () => {
  const { open, opened } = gate();
  async function* values() {
    yield 'question';
    yield await opened;
  }
  const items = [];
  await D.run(
    from(values()),
    $into(items),
    D.$((_item) => open('answer')),
  );
  expect(items).toEqual(['question', 'answer']);
});

test('what an asynchronous step sends does not wait for done', async () => {
  const { open, opened } = gate();
  const step = D.$async(async (_item, send) => {
    send('question');
    send(await opened);
  });
  const items = [];
  await D.run(
    from([1]),
    step,
    $into(items),
    D.$((_item) => open('answer')),
  );
  expect(items).toEqual(['question', 'answer']);
});

// These run in a process, because a failure would freeze the test runner.
describe('an endless source lets timers, I/O and abort signals run', () => {
  async function endless(D, shape) {
    const { Writable } = require('node:stream');
    function* values() {
      for (;;) yield 1;
    }
    async function* promised() {
      yield* values();
    }
    const source = D.new_stream({ values: shape === 'an async generator' ? promised() : values() });
    const busy = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    const below = {
      'an async generator': () => D.$pass(),
      'a step that drops all': () => D.$drop(),
      'an async step': () => D.$async(async (item, send) => send(item)),
      'a Writable': () => new Writable({ objectMode: true, write: (_item, _encoding, done) => done() }),
      'a generator function': () =>
        async function* (items) {
          yield* items;
        },
      $select: () => D.$select(() => ({ key: 0 }), [D.$pass()]),
      'a slow step': () => D.$((_item) => void busy()),
    }[shape]();
    const controller = new AbortController();
    const done = D.run(source, below, { signal: controller.signal }).catch((error) => error.name);
    for (let round = 0; round < 3; round++) {
      await new Promise((resolve) => setTimeout(resolve, 1));
      await require('node:fs/promises').stat('.');
    }
    controller.abort();
    console.log(await done);
  }

  test.each([
    'an async generator',
    'a step that drops all',
    'an async step',
    'a Writable',
    'a generator function',
    '$select',
    'a slow step',
  ])('with %s', async (shape) => {
    expect(await runScript(endless, shape)).toEqual({ stdout: 'AbortError\n', stderr: '', status: 0 });
  });

  test.each(['for await', 'data'])('read by %s', async (way) => {
    const result = await runScript(async (D, way) => {
      const values = { [Symbol.iterator]: () => ({ next: () => ({ value: 1 }) }) };
      const source = D.new_stream({ values });
      setTimeout(() => process.exit(7), 20);
      if (way === 'data') source.on('data', () => {});
      else for await (const item of source) void item;
    }, way);
    expect(result.status).toBe(7);
  });
});

test.each([
  ['step', (work) => [from(Array(300).fill(1)), D.$((_item) => void work())]],
  [
    'source',
    (work) => [
      from(
        (function* () {
          for (let n = 0; n < 300; n++) yield work();
        })(),
      ),
    ],
  ],
])('a slow %s gives way within a batch', async (_name, members) => {
  let [calls, longest, running] = [0, 0, true];
  const work = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2, calls++);
  (function watch() {
    [longest, calls] = [Math.max(longest, calls), 0];
    if (running) setImmediate(watch);
  })();
  await D.run(...members(work));
  running = false;
  // Counted in calls and not in time: a busy machine only makes them fewer.
  expect(Math.max(longest, calls)).toBeLessThan(75);
});
