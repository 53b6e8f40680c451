const { PassThrough, Readable, Writable } = require('node:stream');
const D = require('steamduct');
const { collect, from, range, rejection, runScript, until } = require('../../support/streams');
const { $into, keeper, thrown } = require('../guarantees/tools');

const { $bridge, $tap, run } = D;

describe('$bridge', () => {
  test('passes on the items themselves, not what a byte stream makes of them', async () => {
    const chunks = [];
    const sink = new Writable({ write: (chunk, _encoding, done) => done(void chunks.push(chunk)) });
    expect(await collect(from(['a', 'b']).pipe($bridge(sink)))).toEqual(['a', 'b']);
    expect(String(Buffer.concat(chunks))).toBe('ab');
  });

  test('leaves the readable side of a duplex to its reader', async () => {
    const duplex = new PassThrough({ objectMode: true });
    const [items] = await Promise.all([collect(duplex), run(from(range(3000)), $bridge(duplex))]);
    expect(items).toEqual(range(3000));
  });

  test('does not wait for the readable side of a duplex', async () => {
    const duplex = new PassThrough({ objectMode: true });
    await run(from([1]), $bridge(duplex));
    expect(await collect(duplex)).toEqual([1]);
  });

  test.each([{ autoDestroy: false }, { emitClose: false }])(
    'finishes with a writable that has %j',
    async (settings) => {
      const sink = keeper(undefined, settings);
      await run(from([1]), $bridge(sink));
      expect([sink.items, sink.writableFinished]).toEqual([[1], true]);
    },
  );

  test('takes a stream of ours, which keeps its items for its reader', async () => {
    const bridged = D.$pass();
    const done = run(from(range(5000)), $bridge(bridged));
    await until(() => bridged.readableLength > 0);
    expect(await collect(bridged)).toEqual(range(5000));
    await done;
  });

  test('an object for a byte stream fails the chain', async () => {
    const sink = new Writable({ write: (_chunk, _encoding, done) => done() });
    expect(await rejection(run(from([{}]), $bridge(sink)))).toMatchObject({
      code: expect.stringMatching(/ERR_INVALID_ARG_TYPE|ERR_BAD_ITEM/),
    });
  });

  test.each(['stdout', 'stderr'])('leaves %s open, after a failure too', async (name) => {
    const result = await runScript(async (D, name) => {
      await D.run(D.new_stream({ text: 'a' }), D.$bridge(process[name]));
      await D.run(D.new_stream({ file: '/missing/file' }), D.$bridge(process[name])).catch(() => {});
      process[name].write('b');
    }, name);
    expect(result).toEqual({ stdout: '', stderr: '', [name]: 'ab', status: 0 });
  });
});

describe('$tap', () => {
  test('drains the bystream, whose output goes nowhere', async () => {
    const seen = [];
    const bystream = D.$((n, send) => send('aside', seen.push(n)));
    expect(await collect(from(range(5000)).pipe($tap(bystream)))).toEqual(range(5000));
    expect([seen, bystream.closed]).toEqual([range(5000), true]);
  });

  test('drains a foreign duplex', async () => {
    const bystream = new PassThrough({ objectMode: true });
    await run(from(range(5000)), $tap(bystream));
    expect(bystream.readableEnded).toBe(true);
  });

  test('takes nothing from a reader of the bystream', async () => {
    const bystream = D.$pass();
    const [items] = await Promise.all([collect(bystream), run(from(range(5000)), $tap(bystream))]);
    expect(items).toEqual(range(5000));
  });

  test('shares the item, unless it is to copy', async () => {
    const [item, seen] = [{ list: [{ n: 1 }], at: new Date(0), map: new Map([[1, {}]]) }, []];
    await run(
      from([item]),
      $tap($into(seen)),
      $tap($into(seen), { copy: true }),
      $tap($into(seen), { copy: Object.keys }),
    );
    expect(seen).toEqual([item, item, ['list', 'at', 'map']]);
    expect([
      seen[0] === item,
      seen[1].list[0] === item.list[0],
      seen[1].map.get(1) === item.map.get(1),
    ]).toEqual([true, false, false]);
  });

  test('copies before a step below can change the item', async () => {
    const seen = [];
    await run(
      from(range(2000).map(() => ({ n: 0 }))),
      $tap($into(seen), { copy: true }),
      D.$((item) => void item.n++),
    );
    expect(seen).toEqual(range(2000).map(() => ({ n: 0 })));
  });

  test('a copy keeps NULL, Buffers, functions and cycles', async () => {
    const [cycle, seen] = [{}, []];
    cycle.self = cycle;
    const items = [D.NULL, Buffer.from('a'), { bytes: Buffer.from('b'), nothing: D.NULL, fn: String }, cycle];
    await run(from(items), $tap($into(seen), { copy: true }));
    expect(seen).toEqual(items);
    expect([Buffer.isBuffer(seen[1]), seen[1] === items[1], seen[3].self === seen[3]]).toEqual([
      true,
      false,
      true,
    ]);
  });

  test('a copy function that throws fails the chain', async () => {
    expect(await rejection(run(from(['{']), $tap(D.$pass(), { copy: JSON.parse })))).toMatchObject({
      name: 'SyntaxError',
    });
  });
});

test.each([
  ['$bridge', () => []],
  ['$bridge', () => ['out.txt']],
  ['$bridge', () => [Readable.from([])]],
  ['$tap', () => []],
  ['$tap', () => [from([])]],
  ['$tap', () => [(_item) => {}]],
  ['$tap', () => [D.$pass(), { copy: 'deep' }]],
  ['$tap', () => [D.$pass(), { clone: true }]],
])('%s refuses %s', (name, make) => {
  const { code, message } = thrown(() => D[name](...make()));
  expect([code, message.split(/[:,]/)[0]]).toEqual([expect.stringMatching(/^ERR_BAD/), name]);
});
