const D = require('steamduct');
const { platform } = require('#platform');
const { collect, from, numbers, range, rejection, runScript, steady } = require('../../support/streams');

// A clock that stands still until a timer is due, and then jumps to a little after that.
let now, lateness;
beforeEach(() => {
  [now, lateness] = [0, 0];
  jest.spyOn(platform, 'now').mockImplementation(() => now);
  const { after } = platform;
  jest.spyOn(platform, 'after').mockImplementation((milliseconds, task, isBackground) => {
    if (task.name !== 'wake') return after(milliseconds, task, isBackground);
    const timer = setImmediate(() => ((now += milliseconds + lateness), task()));
    return () => clearImmediate(timer);
  });
});
afterEach(() => jest.restoreAllMocks());

const timesOf = (source, throttle) => collect(source.pipe(throttle).pipe(D.$map(() => now)));

describe('$throttle_items', () => {
  test('passes the first item at once, and spaces the rest', async () => {
    expect(await timesOf(from(range(4)), D.$throttle_items(4))).toEqual([0, 250, 500, 750]);
    expect(now).toBe(750);
  });

  test.each([
    [50, 7],
    [50, 90],
    [3000, 1],
  ])('does not drift at %i a second with timers that are %i ms late', async (rate, late) => {
    lateness = late;
    const times = await timesOf(from(range(3001)), D.$throttle_items(rate));
    expect(times.filter((time, n) => time < (n * 1000) / rate - 1e-6)).toEqual([]);
    expect(times[3000]).toBeLessThanOrEqual((3000 * 1000) / rate + late + 1);
  });

  test('does not make up for a pause with a burst', async () => {
    const source = D.new_stream();
    const times = timesOf(source, D.$throttle_items(1));
    source.write('a');
    await steady(() => now);
    now = 60_000;
    for (const item of 'bcd') source.write(item);
    source.end();
    expect((await times).map((time) => Math.round(time / 1000))).toEqual([0, 60, 61, 62]);
  });

  test('holds its source back', async () => {
    let made = 0;
    await D.run(
      numbers(),
      D.$watch(() => made++),
      D.$throttle_items(10),
      D.$take(100),
    );
    expect(made).toBeLessThan(3000);
  });

  test.each([[[]], [['', 0, false, NaN, D.NULL]]])('passes %p on', async (items) => {
    expect(await collect(from(items).pipe(D.$throttle_items(Infinity)))).toEqual(items);
  });
});

describe('$throttle_bytes', () => {
  test('passes each item, whole, when its bytes have had their time', async () => {
    const items = [Buffer.alloc(500), 'é'.repeat(50), '', new Uint8Array(2000)];
    expect(await timesOf(from(items), D.$throttle_bytes(1000))).toEqual([500, 600, 600, 2600]);
    expect(await collect(from(items).pipe(D.$throttle_bytes(1000)))).toEqual(items);
  });

  test('refuses an item that has no bytes', async () => {
    const error = await rejection(D.run(from([{}]), D.$throttle_bytes(1)));
    expect(error).toMatchObject({
      code: 'ERR_BAD_ITEM',
      message: expect.stringContaining('$throttle_items'),
    });
  });
});

test.each([[0], [-1], [NaN], ['5'], [undefined]])('the rate %p is refused', (rate) => {
  for (const name of ['$throttle_items', '$throttle_bytes']) {
    expect(() => D[name](rate)).toThrow(`${name}: per_second must be a number above 0`);
  }
});

test('no timer keeps the process alive after an early end, a failure or a destroy', async () => {
  const script = async (D) => {
    const slowly = () => D.new_stream({ values: ['1', '2', '3'] }).pipe(D.$throttle_items(1e-9));
    await D.run(slowly().pipe(D.$take(1)));
    await D.run(slowly().pipe(D.$map((text) => text()))).catch(({ name }) => console.log(name));
    const throttle = slowly().once('data', () => throttle.destroy());
  };
  expect(await runScript(script)).toEqual({ status: 0, stdout: 'TypeError\n', stderr: '' });
});
