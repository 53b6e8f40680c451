const { Datom, new_datom, new_xemitter, XE } = require('steamduct/datom');
const { expectFault } = require('./helpers');

const preferred = ($value) => ({ $key: '~xemitter-preferred', $value });

let xe;
beforeEach(() => (xe = new_xemitter()));

test('emit resolves to what all listeners returned', async () => {
  expect(await xe.emit('^n', 1)).toEqual([]);
  xe.listen_to_all((key, d) => [key, d]);
  xe.listen_to('^n', async (d) => d.$value + 1);
  xe.contract('^n', async (d) => ({ twice: d.$value * 2 }));
  xe.listen_to('^n', () => {});
  xe.listen_to('^other', () => 'not called');
  const all = ['^n', { $key: '^n', $value: 4 }];
  expect(await xe.emit('^n', 4)).toStrictEqual([5, preferred({ twice: 8 }), undefined, all]);
});

test('a whole datom is handed on as it is', async () => {
  const d = new_datom('^n', { x: 1 });
  xe.contract('^n', (heard) => heard === d);
  expect([await xe.emit(d), await xe.delegate(d)]).toEqual([[preferred(true)], true]);
});

test("delegate calls all listeners, and resolves to the contractor's own result", async () => {
  const [result, listener] = [{}, jest.fn()];
  xe.listen_to('^n', listener);
  xe.contract('^n', () => result);
  expect(await xe.delegate('^n', { x: 1 })).toBe(result);
  expect(listener.mock.calls).toEqual([[{ $key: '^n', x: 1 }]]);
});

test('delegate rejects without a contractor, whatever the listeners return', async () => {
  xe.listen_to('^n', () => preferred(1));
  const error = { code: 'ERR_NO_CONTRACTOR', message: expect.stringContaining('"^n"') };
  await expect(xe.delegate('^n')).rejects.toMatchObject(error);
});

test('a key has one contractor at a time', async () => {
  const undo = xe.contract('^n', () => 1);
  expectFault(() => xe.contract('^n', () => 2), 'ERR_SECOND_CONTRACTOR', '"^n"');
  undo();
  xe.contract('^n', () => 3);
  undo();
  expect(await xe.delegate('^n')).toBe(3);
});

test('listen_to_unheard gets the events with no listener or contractor of their own', async () => {
  const unheard = jest.fn();
  xe.listen_to_unheard(unheard);
  xe.listen_to_all(() => {});
  xe.listen_to('^a', () => {});
  xe.contract('^b', () => {});
  xe.listen_to('^c', () => {})();
  for (const key of ['^a', '^b', '^c']) await xe.emit(key);
  expect(unheard.mock.calls).toEqual([['^c', { $key: '^c' }]]);
});

test.each(
  [['listen_to', '^n'], ['contract', '^n'], ['listen_to_all'], ['listen_to_unheard']].map((call) => [call]),
)('%j can be undone, and wants a function', async ([method, ...key]) => {
  const undo = xe[method](...key, () => 1);
  expect(await xe.emit('^n')).toHaveLength(1);
  undo();
  expect(await xe.emit('^n')).toEqual([]);
  expectFault(() => xe[method](...key, 'fn'), 'ERR_BAD_ARGUMENT', method, '"fn"');
});

test('a registration during an event counts from the next one', async () => {
  const undo = xe.listen_to('^n', () => (undo(), xe.listen_to('^n', () => 'second'), 'first'));
  expect([await xe.emit('^n'), await xe.emit('^n')]).toEqual([['first'], ['second']]);
});

test("a listener's error rejects, and the others are still called", async () => {
  const [error, later] = [new Error('mine'), jest.fn()];
  xe.listen_to('^n', () => {
    throw error;
  });
  xe.listen_to('^n', later);
  await expect(xe.emit('^n')).rejects.toBe(error);
  expect(later).toHaveBeenCalledTimes(1);
});

test('refuses bad keys and a value after a datom', async () => {
  expectFault(() => xe.listen_to('n', () => {}), 'ERR_BAD_KEY', 'listen_to: "n"');
  await expect(xe.emit('n')).rejects.toMatchObject({ code: 'ERR_BAD_KEY' });
  await expect(xe.emit(new_datom('^n'), 1)).rejects.toMatchObject({ code: 'ERR_BAD_ARGUMENT' });
});

test('scopes are independent, work torn off, and follow the settings of their Datom', async () => {
  const { contract, delegate } = new Datom({ merge_values: false }).new_xemitter();
  contract('^n', (d) => d.$value);
  expect(await delegate('^n', { x: 1 })).toEqual({ x: 1 });
  expect([await xe.emit('^n'), await XE.new_scope().emit('^n')]).toEqual([[], []]);
});
