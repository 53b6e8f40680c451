const D = require('steamduct');
const { backoff } = require('../../../src/transforms/calls/retry');
const { thrownBy } = require('../../core/helpers');
const {
  collect,
  from,
  numbers,
  range,
  rejection,
  runScript,
  sleep,
  steady,
  until,
} = require('../../support/streams');

const mapped = (items, ...args) => collect(from(items).pipe(D.$map_async(...args)));
const never = () => new Promise(() => {});
const failure = new Error('mine');

/** A function that answers 0 once `count` calls are in flight. The others reject a while after their signal. */
function heeding(count) {
  const state = { running: 0, aborted: 0 };
  const fn = async (n, { signal }) => {
    if (n === 0) return until(() => state.running >= count).then(() => n);
    state.running++;
    await new Promise((resolve) => signal.addEventListener('abort', resolve));
    await sleep(10);
    state.running--;
    state.aborted++;
    throw signal.reason;
  };
  return { fn, state };
}

test('calls overlap up to the concurrency, and results keep their order unless that is waived', async () => {
  let [running, most] = [0, 0];
  const fn = async (n) => {
    most = Math.max(most, ++running);
    await sleep(n % 3);
    return (running--, n * 2);
  };
  expect([await mapped(range(20), fn, { concurrency: 4 }), most]).toEqual([range(20).map((n) => n * 2), 4]);
  const gate = new AbortController();
  const waiting = (n) => (n === 0 ? until(() => gate.signal.aborted).then(() => n) : (gate.abort(), n));
  expect(await mapped([0, 1], waiting, { concurrency: 2, ordered: false })).toEqual([1, 0]);
});

test('a result need be no promise, and may be missing', async () => {
  expect(await mapped([1, 2], (n) => (n === 1 ? n : undefined))).toEqual([1, D.NULL]);
});

test('the results before a failed call arrive, however slow they are', async () => {
  const seen = [];
  const fn = (n) => (n === 2 ? Promise.reject(failure) : sleep(30).then(() => n));
  const running = D.run(
    range(4),
    D.$map_async(fn, { concurrency: 4 }),
    D.$watch((n) => seen.push(n)),
  );
  expect([await rejection(running), seen]).toEqual([failure, [0, 1]]);
});

test('no call is made far ahead of the reader', async () => {
  let count = 0;
  const stream = from(numbers()).pipe(D.$map_async(async () => count++, { concurrency: 8 }));
  expect(await steady(() => count)).toBeLessThan(1000);
  stream.destroy();
});

describe('the signal', () => {
  test('survives a spread, and does not fire for a call that is through', async () => {
    const signals = await mapped([1, 2], (_n, context) => ({ ...context }).signal, { timeout: 10_000 });
    expect(signals.map(({ aborted }) => aborted)).toEqual([false, false]);
  });

  test('fires on an early end, which stays a success', async () => {
    const { fn, state } = heeding(3);
    await D.run(numbers(), D.$map_async(fn, { concurrency: 4, retry: 5 }), D.$take(1));
    expect([state.running, state.aborted >= 3]).toEqual([0, true]);
  });

  test('fires on a failure below', async () => {
    const { fn, state } = heeding(3);
    const failing = D.$watch(() => {
      throw failure;
    });
    expect(await rejection(D.run(numbers(), D.$map_async(fn, { concurrency: 4 }), failing))).toBe(failure);
    expect(state.running).toBe(0);
  });

  test('fires on an abort', async () => {
    const { fn, state } = heeding(3);
    const controller = new AbortController();
    const aborting = D.$watch(() => controller.abort());
    const running = D.run(numbers(), D.$map_async(fn, { concurrency: 4 }), aborting, {
      signal: controller.signal,
    });
    expect([(await rejection(running)).code, state.running]).toEqual(['ABORT_ERR', 0]);
  });

  test('that is ignored does not keep an abort waiting', async () => {
    const controller = new AbortController();
    const stage = D.$map_async(() => (controller.abort(), never()));
    expect((await rejection(D.run([1], stage, { signal: controller.signal }))).code).toBe('ABORT_ERR');
  });

  test.each([true, false])('fires for the calls behind one that fails (ordered: %p)', async (ordered) => {
    const { fn, state } = heeding(3);
    const failing = (n, context) => fn(n, context).then(() => Promise.reject(failure));
    expect(await rejection(D.run(numbers(), D.$map_async(failing, { concurrency: 4, ordered })))).toBe(
      failure,
    );
    expect(state).toEqual({ running: 0, aborted: 3 });
  });
});

describe('the timeout', () => {
  test('fails a call that ignores its signal, whose reason it is', async () => {
    let signal;
    const error = await rejection(
      mapped([1], (_n, context) => (({ signal } = context), never()), { timeout: 10 }),
    );
    expect([error.code, signal.reason]).toEqual(['ERR_TIMEOUT', error]);
  });

  test('is the error also of a call that rejects on its signal', async () => {
    expect((await rejection(mapped([1], heeding(0).fn, { timeout: 10 }))).code).toBe('ERR_TIMEOUT');
  });

  test('ends the wait for a call after an early end, with no error', async () => {
    const stage = D.$map_async((n) => (n === 0 ? n : never()), { concurrency: 2, timeout: 200 });
    expect(await collect(from(numbers()).pipe(stage).pipe(D.$take(1)))).toEqual([0]);
  });

  test('keeps a process alive for as long as a call lasts, and no longer', async () => {
    const script = async (D) => {
      await D.run(
        [1],
        D.$map_async(() => 1, { timeout: 2 ** 40 }),
      );
      await D.run(
        [1],
        D.$map_async(() => new Promise(() => {}), { timeout: 20 }),
      ).catch((e) => console.log(e.code));
    };
    expect(await runScript(script)).toEqual({ stdout: 'ERR_TIMEOUT\n', stderr: '', status: 0 });
  });
});

describe('retry', () => {
  const retry = { times: 2, delay: 1 };

  test('gives each item its own tries, each with a fresh signal and timeout', async () => {
    const tries = [0, 0];
    const fn = (n, { signal }) =>
      [() => Promise.reject(failure), never, () => [n, signal.aborted]][tries[n]++]();
    expect(await mapped([0, 1], fn, { retry, timeout: 20 })).toEqual([
      [0, false],
      [1, false],
    ]);
  });

  test.each([
    [{ retry }, 3],
    [{ retry: 1 }, 2],
    [{ retry: { ...retry, when: ({ message }) => message === '1' } }, 2],
    [{ retry: { ...retry, when: async () => false } }, 1],
  ])('with %j ends in the error of try %i', async (settings, last) => {
    let count = 0;
    const fn = () => {
      throw new Error(String(++count));
    };
    expect((await rejection(mapped([1], fn, settings))).message).toBe(String(last));
  });

  test('does not outlast an early end', async () => {
    const fn = (n) => (n === 0 ? sleep(20).then(() => n) : Promise.reject(failure));
    const stage = D.$map_async(fn, { concurrency: 2, retry: { times: 1, delay: 3_600_000 } });
    await expect(D.run([0, 1], stage, D.$take(1))).resolves.toBeUndefined();
  });

  test('doubles its delay, up to a limit', () => {
    expect([0, 1, 2, 9999].map((count) => backoff({ delay: 100 }, count))).toEqual([100, 200, 400, 30_000]);
  });
});

test.each([[{ timeout: '1s' }], [{ retry: -1 }], [{ retry: { times: 1, when: 1 } }]])(
  '%j is refused',
  (settings) => {
    expect(thrownBy(() => D.$map_async(String, settings)).code).toBe('ERR_BAD_ARGUMENT');
  },
);
