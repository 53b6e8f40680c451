const fc = require('fast-check');
const { new_datom, VNR } = require('steamduct/datom');
const { expectFault } = require('./helpers');

const { new_vnr, deepen, advance, recede, sort, cmp, cmp_partial, cmp_total } = VNR;

test('makes new numbers', () => {
  const vnr = Object.freeze([1, 2]);
  expect([new_vnr(), new_vnr(vnr), deepen(vnr), deepen(vnr, 5)]).toEqual([[0], vnr, [1, 2, 0], [1, 2, 5]]);
  expect([advance(vnr), recede(vnr), recede([0])]).toEqual([[1, 3], [1, 1], [-1]]);
  expect(new_vnr(vnr)).not.toBe(vnr);
});

test.each([
  [[1, -1], [1], -1, 1],
  [[1], [1, 0], 0, -1],
  [[1, 0], [1, 1], -1, -1],
  [[2], [10], -1, -1],
  [[1, Infinity], [2, -Infinity], -1, -1],
  [[Infinity], [Infinity], 0, 0],
  [[1, 0, -1], [1], -1, 1],
])('%j against %j', (a, b, partial, total) => {
  expect([cmp_partial(a, b), cmp(a, b), cmp_total(a, b)]).toEqual([partial, partial, total]);
  expect([cmp_partial(b, a), cmp_total(b, a)]).toEqual([0 - partial, 0 - total]);
});

test('sorts a copy, of numbers or of datoms', () => {
  const vnrs = Object.freeze([[10], [1, 1], [1, 0], [1], [2], [1, -1]]);
  const sorted = [[1, -1], [1], [1, 0], [1, 1], [2], [10]];
  expect(sort(vnrs)).toEqual(sorted);
  expect(sort(vnrs.map(($vnr) => new_datom('^a', { $vnr }))).map((d) => d.$vnr)).toEqual(sorted);
});

test('there is room on both sides of any number', () => {
  const property = fc.property(fc.array(fc.integer(), { minLength: 1 }), (vnr) => {
    const row = [recede(vnr), recede(deepen(vnr)), vnr, advance(deepen(vnr)), advance(vnr)];
    expect(sort(row.toReversed())).toEqual(row);
  });
  fc.assert(property, { seed: 5 });
});

test.each([[[]], [['1']], [[NaN]], [1], [null]])('refuses %p', (bad) => {
  for (const name of ['new_vnr', 'deepen', 'advance', 'recede']) {
    expectFault(() => VNR[name](bad), 'ERR_BAD_ARGUMENT', `VNR.${name}`);
  }
  const calls = [
    () => cmp([1], bad),
    () => cmp_total(bad, [1]),
    () => sort([bad]),
    () => deepen([1], bad === 1 ? '1' : bad),
  ];
  for (const call of calls) expectFault(call, 'ERR_BAD_ARGUMENT', 'a list of one or more numbers');
});
