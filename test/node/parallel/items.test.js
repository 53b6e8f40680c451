const D = require('steamduct');
const { from, numbers, range, sleep, steady, until } = require('../../support/streams');
const { alone, eager, outcomeOf, plain, seeded, textOf } = require('./tools');

const whereRun = (C, _data, { threadId }) => [C.$map((n) => [n, threadId])];
const idsOf = (pairs) => new Set(pairs.map(([, id]) => id));
/** Counters that the threads share with the test. */
const counters = () => new Int32Array(new SharedArrayBuffer(8));

test('a large input is shared out among the threads, and keeps its order', async () => {
  const { items, error } = await outcomeOf(numbers(60_000), plain(whereRun, { threads: 2 }));
  expect([error, items.length, items.every(([n], index) => n === index)]).toEqual([undefined, 60_000, true]);
  expect(idsOf(items).size).toBe(3);
});

test('a small input starts no thread', async () => {
  const { items } = await outcomeOf([7], plain(whereRun));
  expect(items).toEqual([[7, 0]]);
});

test('a few slow items are shared out too', async () => {
  const slow = (C, _data, { threadId }) => [
    C.$watch(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 60)),
    C.$map((n) => [n, threadId]),
  ];
  const { items } = await outcomeOf(range(5), plain(slow, { threads: 2 }));
  expect([items.map(([n]) => n), idsOf(items).size]).toEqual([range(5), 3]);
});

test('steps get clones in every thread, and Buffers and NULL stay what they are', async () => {
  class Point {
    x = 1;
  }
  const values = [
    new Point(),
    Buffer.from('a'),
    null,
    new Map([[1, 2n]]),
    { in: Buffer.from('b') },
    new Point(),
  ];
  const look = (C) => [
    C.$((item, send) => {
      send(item === C.NULL ? 'NULL' : item.constructor.name);
      send(item);
    }),
  ];
  const { items } = await outcomeOf(values, eager(look, { batch: 1 }));
  expect(items.filter((_, index) => index % 2 === 0).join(' ')).toBe('Object Buffer NULL Map Object Object');
  expect([items[3], items[5], [...items[7]], items[9]]).toEqual([values[1], D.NULL, [[1, 2n]], values[4]]);
});

test('with ordered: false, later items pass one that is held up', async () => {
  const gate = counters();
  const held = (C, gate) => [C.$watch((n) => n === 1 && Atomics.wait(gate, 0, 0))];
  const seen = [];
  const open = D.$watch((n) => {
    if (seen.push(n) < 10) return;
    Atomics.store(gate, 0, 1);
    Atomics.notify(gate, 0);
  });
  await D.run(from(range(40)), eager(held, { data: gate, batch: 1, ordered: false }), open);
  expect(seen.indexOf(1)).toBeGreaterThanOrEqual(10);
  expect(seen.sort((a, b) => a - b)).toEqual(range(40));
});

test("a user's last call comes once for each thread, after all items", async () => {
  const counting = (C) => {
    const counts = new Map();
    return [
      C.$({ last: null }, (n, send) => {
        if (n === null) return send([...counts]);
        counts.set(n % 3, (counts.get(n % 3) ?? 0) + 1);
        send(n);
      }),
    ];
  };
  const { items } = await outcomeOf(range(100), eager(counting));
  expect([items.slice(0, 100), items.length]).toEqual([range(100), 103]);
  const totals = [0, 0, 0];
  for (const [key, count] of items.slice(100).flat()) totals[key] += count;
  expect(totals).toEqual([34, 33, 33]);
});

test('asynchronous steps overlap their calls within a thread', async () => {
  const overlapping = (C) => {
    let running = 0;
    return [
      C.$async({ concurrency: 3 }, async (n, send) => {
        const others = running++;
        await new Promise((resolve) => setTimeout(resolve, 1));
        running--;
        send([n, others]);
      }),
    ];
  };
  const { items } = await outcomeOf(range(100), eager(overlapping, { batch: 64 }));
  expect(items.map(([n]) => n)).toEqual(range(100));
  expect(Math.max(...items.slice(50).map(([, others]) => others))).toBe(2);
});

test.each([0, 1, 30, 99])('a step that ends the run at item %i gives what it gives alone', async (last) => {
  const ending = (C, last) => [
    C.$((n, send) => (n === last ? send.end() : send(n))),
    C.$as_json_list('stream'),
  ];
  const expected = await outcomeOf(numbers(), ...alone(ending, last));
  const { items, error } = await outcomeOf(numbers(), eager(ending, { data: last, random: seeded(last) }));
  expect([textOf(items), error]).toEqual([textOf(expected.items), undefined]);
});

test('an item leaves without waiting for a batch to fill', async () => {
  const stream = eager(whereRun, { batch: 100 });
  const seen = [];
  stream.on('data', ([n]) => seen.push(n));
  for (const n of range(3)) {
    stream.write(n);
    await until(() => seen.length > n);
  }
  await D.run(stream.end());
  expect(seen).toEqual(range(3));
});

describe('before a reader that takes nothing', () => {
  async function workDone(values, make) {
    const count = counters();
    const stream = eager(make, { data: count, batch: 16 });
    from(values).pipe(stream);
    await until(() => Atomics.load(count, 1) > 0);
    await sleep(100);
    const done = await steady(() => Atomics.load(count, 0));
    await new Promise((resolve) => stream.destroy().on('close', resolve));
    return done;
  }

  test('the threads stop taking items', async () => {
    const counted = (C, count, { threadId }) => [
      C.$watch(() => (Atomics.add(count, 0, 1), Atomics.add(count, 1, threadId))),
    ];
    expect(await workDone(numbers(), counted)).toBeLessThan(5000);
  });

  test('a thread pauses within the endless output of one item', async () => {
    const endless = (C, count) => [
      C.$flat_map(function* (n) {
        while (n === 1) yield (Atomics.add(count, 0, 1), Atomics.add(count, 1, 1), 'x'.repeat(10_000));
      }),
    ];
    expect(await workDone(range(2), endless)).toBeLessThan(2000);
  });
});
