const { Readable, Transform } = require('node:stream');
const { setTimeout: wait } = require('node:timers/promises');
const D = require('steamduct');
const C = require('steamduct/core');
const { collect, from, range, rejection, runScript, sleep, until } = require('../../support/streams');
const { $failAt, $into } = require('../guarantees/tools');
const { $saving, useWarnings } = require('./tools');

const warnings = useWarnings();
const error = new Error('clean-up failed');

/** Each makes the members above `$take` from a clean-up that is to be awaited. */
const owners = {
  'a generator': (cleanUp) => [
    (async function* () {
      try {
        for (let n = 0; ; n++) yield await wait(1, n);
      } finally {
        await cleanUp();
      }
    })(),
  ],
  'a generator that takes the signal': (cleanUp) => [
    async function* ({ signal }) {
      try {
        yield* [0, 1];
        await wait(1e6, null, { signal });
      } finally {
        await cleanUp();
      }
    },
  ],
  'a generator member': (cleanUp) => [
    range(1e4),
    async function* (source) {
      try {
        yield* source;
      } finally {
        await cleanUp();
      }
    },
  ],
  'a generator member that waits for input': (cleanUp) => {
    const input = D.new_stream();
    for (const n of [0, 1]) input.write(n);
    return [input, owners['a generator member'](cleanUp)[1]];
  },
  'a foreign source': (cleanUp) => [
    new Readable({
      objectMode: true,
      read() {
        this.push(1);
      },
      destroy: (_error, done) => void cleanUp().then(() => done(), done),
    }),
  ],
  'a foreign transform': (cleanUp) => [
    range(1e4),
    new Transform({
      objectMode: true,
      transform: (n, _encoding, done) => done(null, n),
      destroy: (_error, done) => void cleanUp().then(() => done(), done),
    }),
  ],
  'a source of through2': (cleanUp) => {
    const source = require('through2').obj();
    for (const n of range(3)) source.write(n);
    return [Object.assign(source, { _destroy: (_error, done) => void cleanUp().then(() => done(), done) })];
  },
  'a web stream': (cleanUp) => [
    new ReadableStream({ pull: (controller) => controller.enqueue(1), cancel: cleanUp }),
  ],
};

describe.each(Object.entries(owners))('after $take, the clean-up of %s', (_name, make) => {
  test('is awaited', async () => {
    let isClean = false;
    await D.run(...make(async () => void (isClean = await wait(300, true))), D.$take(2));
    expect([isClean, warnings]).toEqual([true, []]);
  });

  test('fails the run', async () => {
    const failing = async () => Promise.reject(await wait(20, error));
    expect(await rejection(D.run(...make(failing), D.$take(2)))).toBe(error);
  });

  test('gives way to an earlier error', async () => {
    let isClean = false;
    const failing = async () => Promise.reject(((isClean = await wait(20, true)), error));
    const outcome = await rejection(
      D.run(
        ...make(failing),
        D.$map(() => JSON.parse('{')),
      ),
    );
    expect([outcome.name, isClean]).toEqual(['SyntaxError', true]);
  });
});

test('a loop that breaks waits for the clean-up, and gets its error', async () => {
  const [values] = owners['a generator'](async () => Promise.reject(await wait(20, error)));
  const loop = async () => {
    for await (const n of from(values).pipe(D.$pass())) if (n === 1) break;
  };
  expect(await rejection(loop())).toBe(error);
});

test('a long wait is warned of by name, and goes on', async () => {
  class Slow extends Readable {
    _read() {
      this.push('x');
    }

    _destroy(_error, done) {
      void until(() => warnings.length > 0).then(() => done(error));
    }
  }
  expect(await rejection(D.run(new Slow(), D.$take(1)))).toBe(error);
  expect(warnings).toEqual([
    expect.stringMatching(/^Slow was told to close, and the chain has been waiting/),
  ]);
});

describe('a generator that would poll for ever is not asked again', () => {
  test.each([
    ['$take', () => [D.$take(1)]],
    ['send.end()', () => [D.$((line, send) => (send(line), send.end()))]],
    ['stages and $take', () => [D.$pass(), $saving([], 10), D.$pass(), $saving([], 10), D.$take(1)]],
    ['a pipeline', () => [D.new_stream({ pipeline: [$saving([], 10), D.$take(1)] }), D.$pass()]],
    ['a pipeline and $take', () => [D.new_stream({ pipeline: [$saving([], 10)] }), D.$take(1)]],
    [
      'a generator member',
      () => [
        async function* (source) {
          for await (const line of source) return yield line;
        },
      ],
    ],
    [
      'a foreign transform',
      () => [new Transform({ transform: (c, _e, done) => setTimeout(done, 9, null, c) }), D.$take(1)],
    ],
    ['a throw', () => [$failAt('line', error)]],
  ])('before %s', async (_name, below) => {
    const log = [];
    await D.run(follow(log), ...below()).catch((thrown) => expect(thrown).toBe(error));
    expect([log, warnings]).toEqual([['closed'], []]);
  });

  test('before a loop that breaks', async () => {
    const log = [];
    for await (const line of from(follow(log)).pipe(D.$pass())) if (await wait(10, line)) break;
    expect(log).toEqual(['closed']);
  });

  test('inside a pipeline', async () => {
    const log = [];
    await D.run(D.new_stream({ pipeline: [follow(log), D.$pass()] }), $saving([], 10), D.$take(1));
    expect(log).toEqual(['closed']);
  });

  async function* follow(log) {
    try {
      yield 'line';
      log.push('asked again');
    } finally {
      log.push('closed');
    }
  }
});

test('concurrent calls still overlap below a generator', async () => {
  let [open, most] = [0, 0];
  async function* values() {
    yield* range(12);
  }
  const step = D.$async({ concurrency: 4 }, async (_n, _send) => {
    most = Math.max(most, ++open);
    await sleep(30);
    open--;
  });
  await D.run(values(), D.$pass(), step);
  expect(most).toBe(4);
});

test('a generator feeds both sides of a $lockstep', async () => {
  async function* values() {
    yield* range(3);
  }
  const source = from(values());
  const pairs = source.pipe(D.$pass()).pipe(D.$lockstep(source.pipe(D.$skip(1)), { fallback: -1 }));
  expect(await collect(pairs)).toEqual([
    [0, 1],
    [1, 2],
    [2, -1],
  ]);
});

describe('{ signal }', () => {
  async function* idle({ signal }) {
    yield 1;
    await wait(1e6, null, { signal });
  }

  test.each([
    ['run', () => D.run(idle, D.$take(1))],
    ['values', () => D.run(from(idle), D.$take(1))],
    ['pipeline', () => D.run(D.new_stream({ pipeline: [idle, D.$pass()] }), D.$take(1))],
    ['pull', () => C.pull(idle, C.$take(1), C.$drain())],
    [
      'a member',
      () =>
        D.run(
          [1],
          async function* (_source, options) {
            yield* idle(options);
          },
          D.$take(1),
        ),
    ],
  ])('stops a busy generator in %s', async (_name, start) => {
    await start();
    expect(warnings).toEqual([]);
  });

  test('does not take the place of a default', async () => {
    const seen = [];
    await D.run(async function* (count = 2) {
      yield* range(count);
    }, $into(seen));
    expect(seen).toEqual([0, 1]);
  });

  test('that is ignored gets a warning by name, and the run goes on', async () => {
    async function* deaf({ signal }) {
      yield signal.aborted;
      await new Promise(() => {});
    }
    await D.run(deaf, D.$take(1), { patience: 50 });
    expect(warnings).toEqual([
      expect.stringMatching(/the generator deaf was told to close and does not answer/),
    ]);
  });
});

test('a process whose generator can never answer still finishes its run', async () => {
  const result = await runScript(async (D) => {
    async function* stuck() {
      try {
        yield 1;
      } finally {
        await new Promise(() => {});
      }
    }
    await D.run(stuck, D.$take(1));
    console.log('resolved');
  });
  expect(result).toMatchObject({ stdout: 'resolved\n', stderr: expect.stringContaining('stuck'), status: 0 });
});

test('$take ends a parser that has rejects', async () => {
  function* endless() {
    for (;;) yield '1\nbroken\n';
  }
  const seen = [];
  await D.run(endless(), D.$parse_json_lines({ rejects: D.$pass() }), D.$take(2), $into(seen));
  expect(seen).toEqual([1, 1]);
});
