const { pull, $, $drain } = require('steamduct/core');
const { thrownBy, coded, turn, pass } = require('../helpers');

test('$drain builds plain sink objects', () => {
  const on_end = () => {};
  const sink = [];
  expect($drain()).toStrictEqual({ sink: true });
  expect($drain(on_end)).toStrictEqual({ sink: true, on_end });
  expect($drain({ sink })).toStrictEqual({ sink });
  expect($drain({ sink }, on_end)).toStrictEqual({ sink, on_end });
});

test('a sink of true discards, and the circuit resolves to nothing', async () => {
  expect(await pull([1, 2], { sink: true })).toBeUndefined();
});

test('anything with push collects, and is itself the result', async () => {
  const sink = {
    sum: 0,
    push(n) {
      this.sum += n;
    },
  };
  let given;
  expect(await pull([1, 2], { sink, on_end: (results) => (given = results) })).toBe(sink);
  expect(given).toBe(sink);
  expect(sink.sum).toBe(3);
});

test('on_end with a parameter gets a fresh list in each run', async () => {
  const lists = [];
  const sink = $drain((results) => lists.push(results));
  pull([1], sink);
  expect(await pull([2], sink)).toEqual([2]);
  expect(lists).toEqual([[1], [2]]);
});

test('on_end without a parameter gets nothing', () => {
  const on_end = jest.fn();
  pull([1], $drain({ sink: [] }, on_end));
  expect(on_end.mock.calls).toEqual([[]]);
});

test.each([[[]], [[1, 2]]])('on_end runs once, after the last of %j', async (items) => {
  const log = [];
  await pull(
    items,
    $({ last: 'last' }, pass),
    $drain({ sink: log }, () => log.push('end')),
  );
  await turn();
  expect(log).toEqual([...items, 'last', 'end']);
});

test('the circuit waits for an async on_end, and fails with it', async () => {
  const log = [];
  await pull(
    [1],
    $drain(() => turn().then(() => log.push('end'))),
  );
  expect(log).toEqual(['end']);
  await expect(
    pull(
      [1],
      $drain(() => Promise.reject('no')),
    ),
  ).rejects.toBe('no');
});

test('a throw of push or on_end comes out of pull', () => {
  const fail = () => {
    throw 'no';
  };
  expect(thrownBy(() => pull([1], { sink: { push: fail } }))).toBe('no');
  expect(thrownBy(() => pull([1], $drain(fail)))).toBe('no');
});

test.each([
  [() => $drain({ sink: new Set() }), 'ERR_BAD_ARGUMENT', 'push'],
  [() => $drain({ snik: [] }), 'ERR_BAD_ARGUMENT', "'snik'"],
  [() => $drain([]), 'ERR_BAD_ARGUMENT', "'sink'"],
  [() => $drain({}, 'done'), 'ERR_BAD_ARGUMENT', 'on_end'],
  [() => $drain((_error, _results) => {}), 'ERR_BAD_ARITY', '(results)'],
  [() => pull([], { sink: false }), 'ERR_BAD_ARGUMENT', 'element 2'],
])('%s is refused', (call, code, text) => {
  expect(thrownBy(call)).toEqual(coded(code, text));
});
