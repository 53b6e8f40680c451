const { PassThrough } = require('node:stream');
const { format, stripVTControlCharacters } = require('node:util');
const D = require('steamduct');
const { platform } = require('#platform');
const { collect, from, numbers, range, rejection } = require('../../support/streams');

let stdout, stderr, now;
beforeEach(() => {
  [stdout, stderr, now] = [[], [], platform.now()];
  const into =
    (lines) =>
    (...args) =>
      lines.push(stripVTControlCharacters(format(...args)));
  jest.spyOn(console, 'log').mockImplementation(into(stdout));
  jest.spyOn(console, 'error').mockImplementation(into(stderr));
  jest.spyOn(platform, 'now').mockImplementation(() => now);
});
afterEach(() => jest.restoreAllMocks());

/** Writes each item when the one before it has come out and the clock has moved on, and then ends the stream. */
async function feed(stream, items, milliseconds) {
  for (const item of items) {
    now += milliseconds;
    await new Promise((resolve) => stream.once('data', resolve).write(item));
  }
  await D.run(stream.end());
}

describe.each(['$show', '$benchmark', '$stop_time'])('%s', (name) => {
  test.each([[[]], [['', 0, false, NaN, [], D.NULL]]])('passes %p on', async (items) => {
    expect(await collect(from(items).pipe(D[name]()))).toEqual(items);
  });

  test('reports nothing after a failure above', async () => {
    const error = await rejection(D.run(from(['{']), D.$map(JSON.parse), D[name]()));
    expect([error.name, stdout, stderr]).toEqual(['SyntaxError', [], []]);
  });

  test('lets an early end through', async () => {
    expect(await collect(from(numbers()).pipe(D[name]()).pipe(D.$take(2)))).toEqual([0, 1]);
    expect(stdout.length + stderr.length).toBeGreaterThan(0);
  });

  test('refuses a wrong argument', () => {
    expect(() => D[name](5)).toThrow(`${name}: `);
  });
});

test('$show prints each item, inspected, after its title', async () => {
  await D.run(from(['%s', { a: [1] }]), D.$show('%d'));
  await D.run(from([new Map([[1, 2]])]), D.$show());
  expect(stdout).toEqual(["%d '%s'", '%d { a: [ 1 ] }', 'Map(1) { 1 => 2 }']);
});

describe('$stop_time', () => {
  test('reports the time from the first item to the end', async () => {
    await feed(D.$stop_time('load'), ['a', 'b', 'c'], 250);
    await feed(D.$stop_time('empty'), [], 250);
    expect(stderr).toEqual(['load: 500.0 ms', 'empty: 0.0 ms']);
  });

  test('hands it to a callback instead', async () => {
    const callback = jest.fn();
    await feed(D.$stop_time(callback), ['a', 'b'], 250);
    expect([callback.mock.calls, stderr]).toEqual([[[expect.closeTo(250)]], []]);
  });

  test('fails with the error of its callback, also a late one', async () => {
    const error = new Error('broken');
    const throwing = () => {
      throw error;
    };
    expect(await rejection(D.run(from([1]), D.$stop_time(throwing)))).toBe(error);
    expect(
      await rejection(
        D.run(
          from([1]),
          D.$stop_time(async () => throwing()),
        ),
      ),
    ).toBe(error);
  });
});

describe('$benchmark', () => {
  const summarize = () => D.run(from([]), D.$benchmark.summarize());

  test('reports items, seconds and their rate', async () => {
    await feed(D.$benchmark('rows'), range(3), 400);
    await feed(D.$benchmark(), [], 0);
    expect(stderr).toEqual([
      'rows: 3 items in 1.200 s, 2.5 items/s',
      '$benchmark: 0 items in 0.000 s, 0 items/s',
    ]);
  });

  test('is summed up once, also past a foreign stream', async () => {
    await summarize();
    const chain = from(range(2000))
      .pipe(D.$benchmark('all'))
      .pipe(new PassThrough({ objectMode: true }));
    await D.run(chain.pipe(D.$skip(1999)).pipe(D.$benchmark('last')).pipe(D.$benchmark.summarize()));
    expect(stderr.at(-1)).toMatch(/^Benchmarks\n {2}all: 2,000 items .*\n {2}last: 1 item .*$/);
    await summarize();
    expect(stderr.at(-1)).toBe('Benchmarks\n  No $benchmark has ended.');
  });
});
