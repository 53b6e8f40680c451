const D = require('steamduct');
const { from, numbers, range, rejection, runScript } = require('../../support/streams');
const { STEPS, eager, outcomeOf, seeded } = require('./tools');

describe('an error of a step', () => {
  const failing = (C, at) => [
    C.$map(function check(n) {
      if (n < at) return n;
      const cause = Object.assign(new Error('inner'), { code: 'E_INNER' });
      throw Object.assign(new RangeError(`bad ${n}`, { cause }), {
        code: 'E_MINE',
        facts: { n },
        retry() {},
      });
    }),
  ];

  test('in a thread keeps its place, class, code, stack, fields and cause', async () => {
    const { items, error } = await outcomeOf(numbers(), eager(failing, { data: 42 }));
    expect(items).toEqual(range(42));
    expect(error).toBeInstanceOf(RangeError);
    expect(error).toMatchObject({
      message: 'bad 42',
      code: 'E_MINE',
      facts: { n: 42 },
      retry: 'the function retry',
    });
    expect(error.stack).toMatch(/^RangeError: bad 42\n +at check /);
    expect([error.cause.message, error.cause.code]).toEqual(['inner', 'E_INNER']);
  });

  test.each(range(8))(
    'is the first one, and follows all items before it, in any order (%i)',
    async (seed) => {
      const settings = { data: 42, ordered: false, threads: 3, random: seeded(seed) };
      const { items, error } = await outcomeOf(numbers(), eager(failing, settings));
      expect([items.sort((a, b) => a - b), error.message]).toEqual([range(42), 'bad 42']);
    },
  );

  test('that is asynchronous, or no Error, comes out too', async () => {
    const rejecting = (C) => [C.$async(async (n, send) => (n === 9 ? Promise.reject('no') : send(n)))];
    expect(await outcomeOf(range(20), eager(rejecting))).toEqual({ items: range(9), error: 'no' });
  });

  test('in its last call in a thread fails the run', async () => {
    const atEnd = (C, _data, { isMainThread }) => [
      C.$({ last: null }, (n, send) => (n !== null ? send(n) : isMainThread || JSON.parse('{'))),
    ];
    const { items, error } = await outcomeOf(range(20), eager(atEnd));
    expect([items, error.name]).toEqual([range(20), 'SyntaxError']);
  });
});

test.each([
  ['comes in', [...range(10), { f() {} }, 11], (C) => [C.$pass()]],
  ['goes out', range(20), (C) => [C.$map((n) => (n === 10 ? { f() {} } : n))]],
])('an item that %s and cannot be cloned is an error in its place', async (_, values, make) => {
  const { items, error } = await outcomeOf(values, eager(make));
  expect([items, error.code]).toEqual([range(10), 'ERR_BAD_ITEM']);
  expect(error.message).toMatch(/^\$parallel: .* cannot pass between threads/);
});

test('a failure above comes after the output of all items before it, and no last call is made', async () => {
  const failure = new Error('above');
  function* failing() {
    yield* range(50);
    throw failure;
  }
  const passing = (C) => [C.$({ last: 'last' }, (n, send) => send(n))];
  expect(await outcomeOf(failing(), eager(passing))).toEqual({ items: range(50), error: failure });
});

describe('a thread fails the run', () => {
  test.each([0, 3])('if it exits with %i', async (status) => {
    const exiting = (C, status) => [C.$watch((n) => n === 20 && process.exit(status))];
    const { items, error } = await outcomeOf(numbers(), eager(exiting, { data: status, batch: 1 }));
    expect(error).toMatchObject({ code: 'ERR_WORKER_DIED', status });
    expect(items).toEqual(range(20));
  });

  test('if it dies of an error outside any step', async () => {
    const stray = (C) => [C.$watch((n) => n === 20 && setImmediate(() => JSON.parse('{')))];
    const { error } = await outcomeOf(numbers(), eager(stray));
    expect([error.code, error.cause.name]).toEqual(['ERR_WORKER_DIED', 'SyntaxError']);
  });

  test('if a call in it can never complete', async () => {
    const stuck = (C) => [C.$async((n, send, done) => n === 20 || (send(n), done()))];
    const { items, error } = await outcomeOf(numbers(), eager(stuck));
    expect([items, error.code]).toEqual([range(20), 'ERR_NEVER_DONE']);
  });

  test('if it cannot make its steps', async () => {
    const choosy = (C, _data, { isMainThread }) => (isMainThread ? [C.$pass()] : JSON.parse('{'));
    const { items, error } = await outcomeOf(range(50), eager(choosy));
    expect([items, error.name]).toEqual([[0], 'SyntaxError']);
  });
});

test('a signal ends a thread that is stuck in a step', async () => {
  const flags = new Int32Array(new SharedArrayBuffer(8));
  const stuck = (C, flags) => [
    C.$watch((n) => n === 20 && (Atomics.store(flags, 0, 1), Atomics.wait(flags, 1, 0))),
  ];
  const controller = new AbortController();
  const timer = setInterval(() => Atomics.load(flags, 0) && controller.abort(), 5);
  const error = await rejection(
    D.run(from(numbers()), eager(stuck, { data: flags }), { signal: controller.signal }),
  );
  clearInterval(timer);
  expect([error.name, Atomics.notify(flags, 1)]).toEqual(['AbortError', 0]);
});

describe('the process exits', () => {
  async function script(D, module, ending) {
    const code = String((C, _data, { threadId }) => {
      if (threadId > 0) setInterval(() => {}, 1000);
      return [
        C.$map(() => threadId),
        C.$({ last: -1 }, (id, send) => (id < 0 ? console.log('last') : send(id))),
      ];
    });
    const values = Array.from({ length: 50_000 }, (_, n) => n);
    const stream = D.$parallel(module, { data: { code }, threads: 1 });
    const shared = D.$filter((id) => id > 0);
    if (ending === 'left') {
      D.new_stream({ values })
        .pipe(stream, { end: false })
        .pipe(shared)
        .once('data', () => console.log('left'));
      return;
    }
    const below = ending === 'take' ? D.$take(1) : D.$pass();
    await D.run(
      D.new_stream({ values: ending === 'take' ? [...values, ...values] : values }),
      stream,
      shared,
      below,
    );
    console.error('done');
  }

  test.each([
    ['after the end, with all that the threads have printed', 'end', 'last\nlast\n', 'done\n'],
    ['after $take below', 'take', '', 'done\n'],
    ['when the input never ends, but nothing can bring more', 'left', 'left\n', ''],
  ])('%s', async (_, ending, stdout, stderr) => {
    expect(await runScript(script, STEPS, ending)).toEqual({ status: 0, stdout, stderr });
  });
});
