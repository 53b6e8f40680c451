const { Transform } = require('node:stream');
const D = require('steamduct');
const C = require('steamduct/core');
const { from, range, rejection, runScript, sleep, until } = require('../../support/streams');
const { $failAt, $held, $into, event, gate, keeper, stuckKeeper } = require('../guarantees/tools');
const { $saving, useWarnings } = require('./tools');

const warnings = useWarnings();
const error = new Error('bad item');
const BROKEN = ['1\n2\n3\nbroken\n'];
// With no patience at all, any clock that had a say between streams of ours would show.
const HASTY = { patience: 0 };

const slowStages = {
  $async: (seen) => $saving(seen, 15),
  'a concurrent $async': (seen) => $saving(seen, 15, { concurrency: 3 }),
  $through: (seen) => D.$through((n, _encoding, done) => setTimeout(() => done(null, (seen.push(n), n)), 15)),
  'a generator': (seen) =>
    async function* (source) {
      for await (const n of source) yield (await sleep(15), seen.push(n), n);
    },
  'a generator that starts late': (seen) =>
    async function* (source) {
      await sleep(40);
      for await (const n of source) yield (seen.push(n), n);
    },
  'a pipeline': (seen) => D.new_stream({ pipeline: [D.$pass(), $saving(seen, 15), D.$pass()] }),
  'a tap': (seen) => D.$tap($saving(seen, 15)),
  'a track': (seen) => D.$select(() => ({ key: 0 }), [$saving(seen, 15)]),
  'a throttle': (seen) => D.new_stream({ pipeline: [D.$throttle_items(100), $into(seen)] }),
  'a duct': (seen) =>
    C.pull(
      C.$pass(),
      C.$async(async (n, send) => (await sleep(15), send(n))),
      C.$watch((n) => seen.push(n)),
    ),
};

describe.each(Object.entries(slowStages))('before %s', (_name, make) => {
  test('all items before a throw arrive, and then the error', async () => {
    const [seen, last] = [[], []];
    expect(await rejection(D.run(range(20), $failAt(6, error), make(seen), $into(last), HASTY))).toBe(error);
    expect([seen, last, warnings]).toEqual([range(6), range(6), []]);
  });

  test('so they do when the source throws', async () => {
    async function* source() {
      yield* range(3);
      throw error;
    }
    const last = [];
    expect(await rejection(D.run(source(), make([]), $into(last), HASTY))).toBe(error);
    expect(last).toEqual(range(3));
  });
});

test.each(['$async', 'a generator', 'a pipeline', 'a track', 'a duct'])(
  "a parser's error behind %s and $take is dropped",
  async (name) => {
    const last = [];
    await D.run(BROKEN, D.$parse_json_lines(), slowStages[name]([]), D.$take(2), $into(last), HASTY);
    expect(last).toEqual([1, 2]);
  },
);

test('a step that is slower than a second gets its item', async () => {
  const seen = [];
  const outcome = await rejection(D.run(['1\nbroken\n'], D.$parse_json_lines(), $saving(seen, 1200)));
  expect([outcome.code, seen]).toEqual(['ERR_BAD_JSON', [1]]);
});

describe.each([
  ['the shell', D, (values, ...stages) => D.run(values, ...stages)],
  ['the engine', C, async (values, ...steps) => C.pull(values, ...steps, C.$drain())],
])('in %s', (_name, S, run) => {
  const timed = (settings, times, bad) =>
    S.$async(settings, async (n, send) => {
      await sleep(times[n]);
      if (bad.includes(n)) throw Object.assign(new Error('late'), { n });
      send(n);
    });

  test.each([
    [{}, [3], [0, 1, 2], 3],
    [{}, [1], [0], 1],
    [{}, [0, 3], [], 0],
    [{ ordered: false }, [3], [1, 2, 0], 3],
  ])('calls before a failed one go first: %j, failing %j', async (settings, bad, expected, first) => {
    const seen = [];
    const step = timed({ concurrency: 4, ...settings }, [150, 1, 5, 40], bad);
    const outcome = await rejection(
      run(
        range(4),
        step,
        S.$watch((n) => seen.push(n)),
      ),
    );
    expect([seen, outcome.n]).toEqual([expected, first]);
  });

  test('an asynchronous step below a throw finishes its items', async () => {
    const seen = [];
    const bad = S.$map((n) => (n === 3 ? JSON.parse('{') : n));
    await rejection(
      run(
        range(9),
        bad,
        timed({ concurrency: 8 }, [20, 9, 1], []),
        S.$watch((n) => seen.push(n)),
      ),
    );
    expect(seen).toEqual([0, 1, 2]);
  });

  test("a parser's error that an early end makes needless is dropped", async () => {
    const seen = [];
    await run(
      ['1\n2\nbroken\n'],
      S.$parse_json_lines(),
      timed({}, [0, 9, 9], []),
      S.$take(2),
      S.$watch((n) => seen.push(n)),
    );
    expect(seen).toEqual([1, 2]);
  });
});

test('what the other tracks of a $select had got comes out before the error', async () => {
  const last = [];
  const dispatch = (n) => ({ key: n === 5 ? JSON.parse('{') : n % 2 });
  await rejection(
    D.run(range(9), D.$select(dispatch, [$saving([], 10), $saving([], 1)]), $into(last), HASTY),
  );
  expect(last.toSorted()).toEqual(range(5));
});

test('items before a failure pass a stream that another source keeps busy', async () => {
  const seen = [];
  const shared = $saving(seen, 1);
  const endless = from(range(1e5).map(() => 'other'));
  endless.pipe(shared, { end: false });
  from(range(9)).pipe($failAt(5, error)).pipe(shared);
  expect(await rejection(D.run(shared))).toBe(error);
  expect(seen.filter((item) => item !== 'other')).toEqual(range(5));
});

describe("run rejects for a step's error when no call is in flight", () => {
  const counted = (calls) => async (n) => {
    calls.open++;
    await sleep(n === 0 ? 1 : 60);
    calls.open--;
    return n;
  };

  test.each([
    ['$async', (call) => D.$async({ concurrency: 3 }, async (n, send) => send(await call(n)))],
    ['$through', (call) => D.$through((n, _encoding, done) => void call(n).then(() => done(null, n)))],
    [
      'a generator',
      (call) =>
        async function* (source) {
          for await (const n of source) yield await call(n);
        },
    ],
    ['a pipeline', (call) => D.new_stream({ pipeline: [D.$async(async (n, send) => send(await call(n)))] })],
  ])('in %s above', async (_name, make) => {
    const calls = { open: 0 };
    expect(await rejection(D.run(range(9), make(counted(calls)), $failAt(0, error)))).toBe(error);
    expect(calls.open).toBe(0);
  });

  test('behind the failed call', async () => {
    const calls = { open: 0 };
    const step = D.$async({ concurrency: 3 }, async (n, _send) =>
      Promise.reject((await counted(calls)(n), error)),
    );
    expect(await rejection(D.run(range(9), step))).toBe(error);
    expect(calls.open).toBe(0);
  });
});

describe('a signal or destroy() acts at once', () => {
  test.each([
    ['on a failure that waits for a step below', (held) => [$failAt(1, error), held]],
    ['on a failure that waits for a call above', (held) => [held, $failAt(0, error)]],
  ])('%s', async (_name, arrange) => {
    const controller = new AbortController();
    const held = D.$async({ concurrency: 2 }, (n, send) => void (n === 0 && send(n)));
    const outcome = rejection(D.run(range(3), ...arrange(held), { signal: controller.signal }));
    await sleep(20);
    controller.abort();
    expect([error.message, 'run: The operation was aborted.']).toContain((await outcome).message);
  });

  test('on the failed stream', async () => {
    const bad = $failAt(1, error);
    const outcome = rejection(D.run(range(3), bad, $held(gate().opened)));
    await sleep(20);
    bad.destroy();
    expect(await outcome).toBe(error);
  });
});

describe('a foreign writable', () => {
  test('that is slow gets all, though that takes longer than the patience', async () => {
    const sink = keeper((done) => setTimeout(done, 20), { highWaterMark: 2 });
    expect(await rejection(D.run(range(50), $failAt(40, error), sink, { patience: 500 }))).toBe(error);
    expect([sink.items, warnings]).toEqual([range(40), []]);
  });

  test('is not blamed for the slow stage below it', async () => {
    const seen = [];
    const foreign = new Transform({
      objectMode: true,
      highWaterMark: 1,
      transform: (n, _e, done) => done(null, n),
    });
    const { open, opened } = gate();
    setTimeout(open, 300);
    await rejection(
      D.run(range(200), $failAt(60, error), foreign, $held(opened), $into(seen), { patience: 100 }),
    );
    expect([seen, warnings]).toEqual([range(60), []]);
  });

  test('that takes nothing is given up on, with the count of what was dropped', async () => {
    const sink = stuckKeeper();
    expect(await rejection(D.run(range(50), $failAt(30, error), sink, { patience: 30 }))).toBe(error);
    expect(sink.items).toEqual([0]);
    expect(warnings).toEqual([
      expect.stringMatching(/^Writable took nothing for 30 ms, so 29 items .* patience/),
    ]);
  });

  test('in a piped chain is given up on too, and its sibling gets all', async () => {
    const [bad, seen] = [$failAt(30, error), []];
    D.new_stream({ values: range(50) }, { patience: 30 })
      .pipe(bad)
      .pipe(stuckKeeper());
    bad.pipe($into(seen)).resume();
    expect(await event(bad, 'error')).toBe(error);
    expect([seen, warnings]).toEqual([range(30), [expect.stringContaining('29 items')]]);
  });

  test('that was given up on keeps an early end from hiding the loss', async () => {
    const sink = keeper(() => {}, { highWaterMark: 1 });
    const outcome = await rejection(D.run(BROKEN, D.$parse_json_lines(), sink, D.$take(2), { patience: 20 }));
    expect(outcome.code).toBe('ERR_BAD_JSON');
  });
});

test('a chain that nobody reads works off the items before its error', async () => {
  const seen = [];
  const burst = D.$((_item, send) => (range(200).forEach((n) => send(n)), send.error(error)));
  const errors = [];
  from([1])
    .pipe(burst)
    .pipe($into(seen))
    .on('error', (one) => errors.push(one));
  await until(() => errors.length > 0);
  expect([seen, errors]).toEqual([range(200), [error]]);
});

test('an error is not lost behind a step that never completes', async () => {
  const result = await runScript((D) => {
    D.run(
      ['1\nbroken\n'],
      D.$parse_json_lines(),
      D.$async((_n, _send) => {}),
    ).catch((error) => console.log(error.code));
  });
  expect(result).toMatchObject({
    stdout: 'ERR_BAD_JSON\n',
    stderr: expect.stringContaining('never called done'),
  });
});

test.each([[-1], ['5'], [NaN]])('a patience of %p is refused', (patience) => {
  expect(() => D.run([], { patience })).toThrow(/patience/);
  expect(() => D.new_stream({ values: [] }, { patience })).toThrow(/patience/);
});

test('items behind a cork go on before the failure', async () => {
  const seen = [];
  const corked = $into(seen);
  corked.cork();
  expect(await rejection(D.run(range(4), $failAt(3, error), corked))).toBe(error);
  expect(seen).toEqual([0, 1, 2]);
});
