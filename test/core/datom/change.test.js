const { freeze, lets, new_datom, set, stamp, thaw, unset, unstamp } = require('steamduct/datom');
const { expectFault, isDeeplyFrozen, isDeeplyThawed, thrownBy } = require('./helpers');

const fields = () => ({ $key: '^a', n: 1, inner: { list: [1, { deep: true }] } });
const d = new_datom('^a', fields());

test('freeze works in place, also below a part that is frozen already', () => {
  const value = { part: Object.freeze({ list: [{}] }) };
  expect(freeze(value)).toBe(value);
  expect(isDeeplyFrozen(value)).toBe(true);
});

test('thaw gives a deep mutable copy', () => {
  expect(thaw(d)).toStrictEqual(fields());
  expect([isDeeplyThawed(thaw(d)), isDeeplyFrozen(d)]).toEqual([true, true]);
});

test.each([[null], [undefined], [1], ['a']])('freeze and thaw give %p back', (value) => {
  expect([freeze(value), thaw(value)]).toEqual([value, value]);
});

describe.each([
  ['lets', (x) => lets(x), {}],
  ['lets with a modifier', (x) => lets(x, (draft) => (draft.n = 2)), { n: 2 }],
  ['set', (x) => set(x, 'm', [{}]), { m: [{}] }],
  ['set with objects', (x) => set(x, { n: 2, m: 2 }, { m: 3 }), { n: 2, m: 3 }],
  ['unset', (x) => unset(x, 'n'), { n: undefined }],
  ['stamp', (x) => stamp(x, { by: ['me'], $stamped: false }), { $stamped: true, by: ['me'] }],
  ['unstamp', (x) => unstamp(x), {}],
])('%s', (_name, change, changes) => {
  test('gives a new frozen value', () => {
    expect(change(d)).toEqual({ ...fields(), ...changes });
    expect(change(d)).not.toBe(d);
    expect(isDeeplyFrozen(change(d))).toBe(true);
  });

  test('neither changes nor freezes its input', () => {
    const input = fields();
    change(input);
    expect([input, isDeeplyThawed(input)]).toStrictEqual([fields(), true]);
  });

  test.each([[null], [7], ['text'], [new Map()]])('refuses %p', (value) => {
    expectFault(() => change(value), 'ERR_BAD_ARGUMENT', 'the value to change');
  });
});

test('unset and unstamp remove the property', () => {
  expect(Object.keys(unset(d, 'n'))).toEqual(['$key', 'inner']);
  expect(unstamp(stamp(d))).toStrictEqual(d);
});

describe('the modifier of lets', () => {
  test('gets a deep draft, and its result is ignored', () => {
    const changed = lets(d, (draft) => {
      draft.inner.list[1].deep = false;
      draft.inner.list.push(3);
      return { ignored: true };
    });
    expect(changed.inner).toEqual({ list: [1, { deep: false }, 3] });
    expect([d, Object.keys(changed)]).toEqual([fields(), ['$key', 'n', 'inner']]);
  });

  test("may put in the caller's objects, which stay thawed", () => {
    const mine = { list: [] };
    const results = [
      lets(d, (draft) => draft.inner.list.push(mine)),
      set(d, 'x', mine),
      lets([], (l) => l.push(mine)),
    ];
    expect([results.every(isDeeplyFrozen), isDeeplyThawed(mine)]).toEqual([true, true]);
  });

  test('may freeze its draft', () => {
    expect(isDeeplyFrozen(lets(d, Object.freeze))).toBe(true);
  });

  test('may change the key, but not spoil it', () => {
    expect(lets(d, (draft) => (draft.$key = '<b')).$key).toBe('<b');
    expectFault(() => lets(d, (draft) => (draft.$key = 'b')), 'ERR_BAD_KEY', 'lets: "b"');
    expectFault(() => set(d, '$key', 7), 'ERR_BAD_KEY', 'set: 7');
    expectFault(() => unset(d, '$key'), 'ERR_BAD_KEY', 'unset');
  });

  test('must be a synchronous function, whose error passes through', () => {
    const error = new Error('mine');
    const fail = () => {
      throw error;
    };
    expect(thrownBy(() => lets(d, fail))).toBe(error);
    expectFault(() => lets(d, { n: 2 }), 'ERR_BAD_ARGUMENT', 'the modifier', '{"n":2}');
    expectFault(() => lets(d, async () => {}), 'ERR_ASYNC_FUNCTION', 'lets');
  });
});

test('set and unset work on lists and plain objects, and check their arguments', () => {
  expect([set([1, 2], 0, 9), set({}, 'a', undefined)]).toStrictEqual([[9, 2], { a: undefined }]);
  expectFault(() => set(d, 'n'), 'ERR_BAD_ARGUMENT', "'n'", 'one value');
  expectFault(() => set(d, { n: 1 }, 2), 'ERR_BAD_ARGUMENT', 'a plain object');
  expectFault(() => unset(d), 'ERR_BAD_ARGUMENT', 'unset', 'undefined');
});
