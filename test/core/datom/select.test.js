const fc = require('fast-check');
const { new_datom, select, stamp } = require('steamduct/datom');
const { expectFault } = require('./helpers');

test.each([
  ['^number', '^number', true],
  ['^number', '^num', false],
  ['^num', '^number', false],
  ['^number', '<number', false],
  ['^number', '*', true],
  ['^number', '^*', true],
  ['^number', '^number*', true],
  ['^number', '*er', true],
  ['^number', '*e', false],
  ['^number', '?number', true],
  ['^number', '^number?', false],
  ['^number', '^n*b?r', true],
  ['^a\nb', '^a?b', true],
  ['^😀', '^?', true],
  ['^😀', '^*??', false],
  ['^a*b', '^a*b', true],
  ['^abc', '^a.c', false],
  ['^a', '^[a]', false],
  ['[a(b)+|$\\', '[a(b)+|$\\', true],
  ['^div#id', '^div#id', true],
])('%j by %j is %p', (key, selector, expected) => {
  expect(select(new_datom(key), selector)).toBe(expected);
});

test('one of several selectors is enough', () => {
  const d = new_datom('^b');
  expect([select(d, '^a', '^b'), select(d, '^b', '^a'), select(d, '^a', '^c')]).toEqual([true, true, false]);
});

test('a stamped datom matches only with #stamped, which matches unstamped ones too', () => {
  const d = new_datom('^a');
  const selectors = ['^a', '*', '^a#stamped', '*#stamped', '^b#stamped'];
  expect(selectors.map((s) => select(stamp(d), s))).toEqual([false, false, true, true, false]);
  expect(selectors.map((s) => select(d, s))).toEqual([true, true, true, true, false]);
});

test.each([[null], [undefined], ['^a'], [1], [{}], [{ $key: 'a' }], [Object.assign([], { $key: '^a' })]])(
  '%p is no datom',
  (value) => expect(select(value, '*')).toBe(false),
);

test.each([['number'], [''], ['^'], ['?'], ['#stamped'], [7], [null], [/a/], [['^a']]])(
  'refuses the selector %p, whatever the item',
  (selector) => {
    expectFault(() => select(null, selector), 'ERR_BAD_SELECTOR', 'select: ', "'^number'");
    expectFault(() => select(new_datom('^a'), '^a', selector), 'ERR_BAD_SELECTOR');
  },
);

test('names a bad selector, and wants at least one', () => {
  expectFault(() => select({}, 'number'), 'ERR_BAD_SELECTOR', '"number"');
  expectFault(() => select({}), 'ERR_BAD_SELECTOR');
});

test('agrees with a regular expression', () => {
  const text = (...chars) => fc.string({ unit: fc.constantFrom(...chars), minLength: 1, maxLength: 6 });
  const property = fc.property(text('a', 'b', '😀'), text('a', 'b', '😀', '*', '*', '?'), (name, pattern) => {
    const model = new RegExp(`^${pattern.replaceAll('*', '.*').replaceAll('?', '.')}$`, 'u');
    expect(select(new_datom(`^${name}`), `^${pattern}`)).toBe(model.test(name));
  });
  fc.assert(property, { seed: 5, numRuns: 3000 });
});

test('ends on a pattern that makes a backtracking matcher run for ever', () => {
  expect(select(new_datom(`^${'a'.repeat(5000)}`), `^${'*a'.repeat(50)}b`)).toBe(false);
});

test('does not hold on to every selector', () => {
  const { readSelector } = require('../../../src/core/datom/select');
  const first = readSelector('test', '^first');
  expect(readSelector('test', '^first')).toBe(first);
  for (let n = 0; n < 2000; n++) select(null, `^n${n}`);
  expect(readSelector('test', '^first')).not.toBe(first);
});
