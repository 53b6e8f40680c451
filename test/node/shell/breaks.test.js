// Streams that have worked for a while let timers and I/O go first. That must change nothing else.
const { AsyncLocalStorage } = require('node:async_hooks');
const { $, $async, $tap, $take, $watch, new_stream, run } = require('steamduct');
const { platform } = require('#platform');
const { collect, numbers, sleep, steady } = require('../../support/streams');

afterEach(() => jest.restoreAllMocks());

/** The distinct results of a job, when the clock leaps at its first look, then at its second, and so on. */
async function resultsWithLeap(job) {
  const results = new Set();
  let [time, looks, leapAt] = [platform.now(), 0, 0];
  jest.spyOn(platform, 'now').mockImplementation(() => (time += ++looks === leapAt ? 15 : 0));
  do {
    await new Promise(setImmediate);
    [looks, leapAt] = [0, leapAt + 1];
    results.add((await job()).join(' '));
  } while (looks > leapAt);
  return [...results];
}

test('a break leaves the calls in their order', async () => {
  const results = await resultsWithLeap(async () => {
    const calls = [];
    await run([1], ...['a', 'b', 'c'].map((name) => $tap($watch(() => void calls.push(name)))));
    return calls;
  });
  expect(results).toEqual(['a b c']);
});

test('an early end reaches the step above before a loop below ends', async () => {
  const results = await resultsWithLeap(async () => {
    const calls = [];
    const above = $('stop', () => void calls.push('stop'));
    await collect(new_stream({ values: numbers() }).pipe(above).pipe($take(2)));
    return [...calls, 'loop'];
  });
  expect(results).toEqual(['stop loop']);
});

test('a source that is piped into a failed stream closes without an end', async () => {
  const results = await resultsWithLeap(async () => {
    const [failed, source] = [new_stream(), new_stream({ values: numbers() })];
    await new Promise((resolve) => failed.destroy(new Error('bad')).on('error', resolve));
    source.pipe(failed);
    await new Promise((resolve) => source.on('close', resolve));
    return [source.readableEnded];
  });
  expect(results).toEqual(['false']);
});

test('chains that wait for the same break keep their own async context', async () => {
  let time = platform.now();
  jest.spyOn(platform, 'now').mockImplementation(() => (time += 15));
  const storage = new AsyncLocalStorage();
  const contextsIn = async (name) => {
    const seen = new Set();
    const look = () => $watch(() => void seen.add(storage.getStore()));
    await storage.run(name, () => run([1, 2, 3], look(), look()));
    return [...seen];
  };
  expect(await Promise.all(['a', 'b'].map(contextsIn))).toEqual([['a'], ['b']]);
});

test('a branch that has ended early waits for a slow one without taking turns', async () => {
  let goOn;
  const gate = new Promise((resolve) => (goOn = resolve));
  const source = new_stream({ values: numbers(5000) });
  const quick = run(source.pipe($('finish', () => {})).pipe($take(1)));
  const slow = run(source.pipe($async(async (_n, _send) => void (await gate))));
  const ticks = jest.spyOn(platform, 'nextTick');
  await steady(() => ticks.mock.calls.length);
  ticks.mockClear();
  await sleep(20);
  expect(ticks).not.toHaveBeenCalled();
  goOn();
  await Promise.all([quick, slow]);
});
