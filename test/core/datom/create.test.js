const D = require('steamduct/datom');
const { expectFault, isDeeplyFrozen, isDeeplyThawed } = require('./helpers');

const { new_datom } = D;

describe('new_datom', () => {
  test.each(['^a', '<a', '>a', '~a', '[a', ']a', '^html:p', '^größe', '^<'])('takes the key %s', (key) => {
    expect(new_datom(key)).toStrictEqual({ $key: key });
  });

  test.each([
    ['number', '"number"'],
    ['^', '"^"'],
    ['', '""'],
    [7, '7'],
    [undefined, 'undefined'],
    [{ $key: '^a' }, '{"$key":"^a"}'],
  ])('refuses the key %p', (key, shown) => {
    expectFault(() => new_datom(key), 'ERR_BAD_KEY', `new_datom: ${shown} is not a key`, "'^number'");
  });

  test.each([[0], [''], [false], [null], [NaN], [[1, 2]], [new Date(0)], [new Map()], [Math.abs]])(
    'keeps %p as $value',
    (value) => expect(new_datom('^a', value)).toStrictEqual({ $key: '^a', $value: value }),
  );

  test('merges a plain object and the others, later over earlier', () => {
    const d = new_datom('^a', { x: 1, y: 1 }, { y: 2, z: 2 }, null, undefined, { z: 3, $: { line: 4 } });
    expect(d).toStrictEqual({ $key: '^a', x: 1, y: 2, z: 3, $: { line: 4 } });
    expect(new_datom('^a', undefined, { x: 1 })).toStrictEqual({ $key: '^a', x: 1 });
  });

  test('lets nothing override the key', () => {
    expect(new_datom('^a', { $key: '^b' }, { $key: 7 })).toStrictEqual({ $key: '^a' });
  });

  test.each([['text'], [[1]], [new Map()]])('refuses to merge in %p', (other) => {
    expectFault(() => new_datom('^a', 1, other), 'ERR_BAD_ARGUMENT', 'new_datom', 'a plain object');
  });

  test('freezes a copy, and leaves its arguments alone', () => {
    const [value, other] = [{ list: [{ n: 1 }] }, { more: { n: 2 } }];
    const d = new_datom('^a', value, other);
    expect([isDeeplyFrozen(d), isDeeplyThawed([value, other])]).toEqual([true, true]);
    value.list[0].n = 9;
    expect(d.list).toEqual([{ n: 1 }]);
  });
});

describe('the other makers', () => {
  test.each([
    ['new_single_datom', '^a'],
    ['new_open_datom', '<a'],
    ['new_close_datom', '>a'],
    ['new_system_datom', '~a'],
  ])('%s adds its sigil to a name', (maker, $key) => {
    expect(D[maker]('a', 1, { x: 2 })).toStrictEqual({ $key, $value: 1, x: 2 });
    for (const bad of ['', '^a', 7, undefined]) expectFault(() => D[maker](bad), 'ERR_BAD_KEY', maker);
  });

  test('new_fresh_datom, new_text_datom and new_end_datom', () => {
    expect(D.new_fresh_datom('<a', 1, { x: 2 })).toStrictEqual({ $key: '<a', $value: 1, x: 2, $fresh: true });
    expect(D.new_text_datom('hi', { x: 2 })).toStrictEqual({ $key: '^text', $value: 'hi', x: 2 });
    expect(D.new_end_datom()).toStrictEqual({ $key: '~end' });
  });

  test('new_warning holds the datom as $value, unmerged', () => {
    const d = new_datom('^a', { x: 1 });
    const warning = { $key: '~warning', ref: 'w1', message: 'odd' };
    expect(D.new_warning('w1', 'odd', d, { line: 3 })).toStrictEqual({ ...warning, $value: d, line: 3 });
    expect(D.new_warning('w1', 'odd')).toStrictEqual(warning);
  });
});

describe('tests', () => {
  class Keyed {
    $key = '^a';
  }
  const others = [undefined, null, 0, '^a', [], {}, { $key: 'a' }, { $key: '~' }, { $key: 1 }, new Keyed()];

  test('is_datom wants a plain object with a valid key', () => {
    expect([new_datom('^a'), { $key: ']a' }].map(D.is_datom)).toEqual([true, true]);
  });

  test('is_system goes by the sigil', () => {
    const answers = [...'^<>~[]'].map((sigil) => D.is_system(new_datom(`${sigil}a`)));
    expect(answers).toEqual([false, false, false, true, true, true]);
  });

  test.each(['stamped', 'fresh', 'dirty'])('is_%s reads its flag', (flag) => {
    const datoms = [true, false, undefined].map((value) => new_datom('^a', { [`$${flag}`]: value }));
    expect(datoms.map(D[`is_${flag}`])).toEqual([true, false, false]);
  });

  test.each(['is_datom', 'is_system', 'is_stamped', 'is_fresh', 'is_dirty'])('%s of all else', (name) => {
    expect(others.map(D[name])).toEqual(others.map(() => false));
  });
});
