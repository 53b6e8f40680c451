const { Readable } = require('node:stream');
const {
  pull,
  $async,
  $drain,
  $take,
  new_push_source,
  new_value_source,
  symbols,
  NULL,
} = require('steamduct/core');
const { gather, collect, thrownBy, coded, turn, spySource, FALSY } = require('../helpers');

function* letters() {
  yield* 'abc';
}
async function* lateLetters() {
  for (const letter of 'abc') yield await turn().then(() => letter);
}

test.each([
  ['a list', () => ['a', 'b', 'c']],
  ['a string', () => 'abc'],
  ['a set', () => new Set('abc')],
  ['a generator', letters],
  ['a generator function', () => letters],
  ['a value source', () => new_value_source(['a', 'b', 'c'])],
])('%s has been read when pull returns', (_, make) => {
  expect(pull(make()).mode).toBe('sync');
  expect(gather(make())).toEqual(['a', 'b', 'c']);
});

test.each([
  ['an async generator', lateLetters],
  ['an async generator function', () => lateLetters],
  ['a value source over one', () => new_value_source(lateLetters())],
  ['a Node readable', () => Readable.from(['a', 'b', 'c'])],
  ['a web stream', () => Readable.toWeb(Readable.from(['a', 'b', 'c']))],
])('%s is waited for', async (_, make) => {
  const circuit = collect(make());
  expect(circuit.mode).toBe('async');
  expect(await circuit).toEqual(['a', 'b', 'c']);
});

test('empty sources give nothing', async () => {
  expect([gather([]), gather('')]).toEqual([[], []]);
  expect(await collect(Readable.from([]))).toEqual([]);
});

test('new_value_source refuses what is not iterable', () => {
  expect(thrownBy(() => new_value_source(42))).toEqual(coded('ERR_BAD_ARGUMENT', '42'));
});

describe.each([false, true])('with isAsync %s', (isAsync) => {
  test('every value is data', async () => {
    const items = [...FALSY, NULL, Symbol('end'), [], Promise.resolve(1)];
    const results = await collect(spySource(items, { isAsync }));
    expect(results).toStrictEqual(items);
  });

  test('symbols.end in a source ends the run and closes the source', async () => {
    const source = spySource([1, symbols.end, 2], { isAsync });
    expect(await collect(source)).toEqual([1]);
    expect(source).toMatchObject({ asked: 2, closed: 1 });
  });

  test('a source that ran out is neither asked again nor closed', async () => {
    const source = spySource([1, 2], { isAsync });
    await collect(source);
    expect(source).toMatchObject({ asked: 3, closed: 0 });
  });

  test('an open duct asks nothing of its source', async () => {
    const source = spySource([1], { isAsync });
    pull(source, $take(1));
    await turn();
    expect(source.asked).toBe(0);
  });
});

describe('a push source', () => {
  test('holds what it is sent before pull, the end too', () => {
    const source = new_push_source();
    FALSY.forEach((item) => source.send(item));
    source.end();
    const on_end = jest.fn((_results) => {});
    pull(source, $drain(on_end));
    expect(on_end.mock.calls).toEqual([[FALSY]]);
  });

  test('has taken an item to the sink when send returns', async () => {
    const source = new_push_source();
    const sink = [];
    const circuit = pull(source, $drain({ sink }));
    source.send(1);
    expect(sink).toEqual([1]);
    source.send(symbols.end);
    expect(await circuit).toEqual([1]);
  });

  test('may be fed by its own circuit, without recursion', async () => {
    const source = new_push_source();
    const circuit = collect(source, (n, send) => (n > 0 ? source.send(n - 1) : (send('zero'), source.end())));
    source.send(100_000);
    expect(await circuit).toEqual(['zero']);
  });

  test('holds items while an asynchronous step is busy', async () => {
    const source = new_push_source();
    const circuit = collect(
      source,
      $async(async (n, send) => send(await turn().then(() => n))),
    );
    [1, 2, 3].forEach((n) => source.send(n));
    source.end();
    expect(await circuit).toEqual([1, 2, 3]);
  });

  test('throws a failure of a synchronous circuit at the sender, and rejects', async () => {
    const source = new_push_source();
    const circuit = collect(source, (_item, _send) => {
      throw 'abort';
    });
    expect(thrownBy(() => source.send(1))).toBe('abort');
    await expect(circuit).rejects.toBe('abort');
  });

  test('ignores items once the circuit has ended early', async () => {
    const source = new_push_source();
    const circuit = collect(source, $take(1));
    source.send(1);
    source.send(2);
    expect(await circuit).toEqual([1]);
  });

  test('refuses an item after its end, and a second circuit', () => {
    const source = new_push_source();
    collect(source);
    expect(thrownBy(() => collect(source))).toEqual(coded('ERR_BAD_ARGUMENT', 'in use'));
    source.end();
    expect(thrownBy(() => source.send(1))).toEqual(coded('ERR_LATE_SEND', 'after end'));
  });

  test('can be read with for await', async () => {
    const source = new_push_source();
    source.send(1);
    turn().then(() => (source.send(2), source.end()));
    const seen = [];
    for await (const item of source) seen.push(item);
    expect(seen).toEqual([1, 2]);
  });
});
