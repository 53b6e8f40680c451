// What programs written for datom 8 and 12 rely on.
const D = require('steamduct/datom');
const { expectFault, isDeeplyFrozen } = require('./helpers');

const { Dataclass, Datom, DATOM, VNR, lets, new_datom, select, stamp, thaw } = D;

describe('an instance', () => {
  test('has methods that work on their own, under its settings', () => {
    const { new_datom: make, fresh_datom, export: exported } = new Datom({ merge_values: false });
    expect(make('^a', { n: 1 })).toEqual({ $key: '^a', $value: { n: 1 } });
    expect(fresh_datom('^a', { n: 1 })).toEqual({ $key: '^a', $value: { n: 1 }, $fresh: true });
    expect(exported().new_datom('^a', {})).toEqual({ $key: '^a', $value: {} });
  });

  test("of a subclass has the subclass's", () => {
    class Marking extends Datom {
      #mark = { $: 'here' };
      new_datom(key, value) {
        return super.new_datom(key, value, this.#mark);
      }
    }
    const { new_datom: make } = new Marking();
    expect(make('^a')).toEqual({ $key: '^a', $: 'here' });
  });

  test('has Cupofdatom and VNR, and lists only its settings', () => {
    expect([DATOM.Cupofdatom, new Datom().export().VNR]).toEqual([D.Cupofdatom, VNR]);
    expect(Object.keys(DATOM)).toEqual(['settings']);
  });

  test('takes null for the default', () => {
    expect([new Datom(null).settings, new Datom({ freeze: null }).settings]).toEqual([
      DATOM.settings,
      DATOM.settings,
    ]);
    expect(lets(new_datom('^a'), null)).toEqual({ $key: '^a' });
  });
});

test('wrap_datom makes a datom the value of another', () => {
  const wrapped = D.wrap_datom('^outer', { $key: '^inner', n: 1 });
  expect(wrapped).toEqual({ $key: '^outer', $value: { $key: '^inner', n: 1 } });
  expect(isDeeplyFrozen(wrapped)).toBe(true);
  expectFault(() => D.wrap_datom('^outer', { n: 1 }), 'ERR_BAD_ARGUMENT', 'wrap_datom', 'a datom');
});

test.each([
  ['^job#stamped:*', true, true],
  ['^job#stamped:true', false, true],
  ['^job#stamped:false', true, false],
  ['^j*#stamped:true', false, true],
  ['^other#stamped:*', false, false],
])('%s matches a plain job: %p, and a stamped one: %p', (selector, ...expected) => {
  const job = new_datom('^job');
  expect([job, stamp(job)].map((d) => select(d, selector))).toEqual(expected);
});

test('another value for the stamp is refused', () => {
  expectFault(() => select(new_datom('^job'), '^job#stamped:yes'), 'ERR_BAD_SELECTOR', "'#stamped:true'");
});

test('emit and delegate merge further arguments in', async () => {
  const events = D.new_xemitter();
  events.contract('^a', (d) => d);
  expect(await events.delegate('^a', 1, { x: 2 }, { y: 3 })).toEqual({ $key: '^a', $value: 1, x: 2, y: 3 });
  expect((await events.emit('^a', { x: 1 }, { x: 2 }))[0].$value).toEqual({ $key: '^a', x: 2 });
  await expect(events.emit(new_datom('^a'), undefined, { x: 2 })).rejects.toMatchObject({
    code: 'ERR_BAD_ARGUMENT',
  });
});

describe('vectorial numbers', () => {
  // prettier-ignore
  const FAIR = [[1, -1], [1, 0, -1], [1], [1, 0], [1, 0, 0], [1, 0, 1], [2]];

  test('cmp_fair finds only the same numbers equal', () => {
    FAIR.forEach((a, i) => FAIR.forEach((b, j) => expect(VNR.cmp_fair(a, b)).toBe(Math.sign(i - j))));
  });

  // prettier-ignore
  test.each([
    [null, [[1, -1], [1], [1, 0]]],
    ['partial', [[1, -1], [1, 0], [1]]],
    ['total', [[1], [1, -1], [1, 0]]],
  ])('an instance sorts by the ordering %p', (ordering, expected) => {
    const { sort } = new VNR.Vnr({ ordering });
    expect(sort([[1, 0], [1, -1], [1]])).toEqual(expected);
  });

  test('an instance may leave out the checks, and refuses unknown settings', () => {
    expect(new VNR.Vnr({ validate: false }).deepen([])).toEqual([0]);
    expectFault(() => new VNR.Vnr().deepen([]), 'ERR_BAD_ARGUMENT');
    expectFault(() => new VNR.Vnr({ ordering: 'best' }), 'ERR_BAD_ARGUMENT', "'fair'");
  });
});

describe('a data class', () => {
  const classOf = (declaration) =>
    class Thing extends Dataclass {
      static declaration = declaration;
    };

  test.each([
    ['cardinal', [0, 7], [-1, 0.5, 1n, '1']],
    ['bigint', [0n, -1n], [1]],
    ['positive.bigint', [1n], [0n, 1]],
    ['regex', [/a/], ['a', {}]],
    ['set', [new Set()], [[], new Map(), new WeakSet()]],
    ['map', [new Map()], [{}, new Set()]],
    ['nonempty.set', [new Set([0])], [new Set()]],
    ['nonempty.map', [new Map([[0, 0]])], [new Map()]],
  ])('knows the type %s', (type, good, bad) => {
    const Thing = classOf({ fields: { x: type } });
    for (const x of good) expect(new Thing({ x }).x).toBe(x);
    for (const x of bad) expectFault(() => new Thing({ x }), 'ERR_BAD_FIELD', type);
  });

  test("gives each instance its own copy of the template's RegExp", () => {
    const Thing = classOf({ template: { x: /a/g } });
    expect([new Thing(), new Thing()].map(({ x }) => x.test('a'))).toEqual([true, true]);
  });

  const Length = classOf({
    fields: { size: 'float', unit: 'text' },
    template: { size: 0, unit: 'm' },
    create: (given) =>
      typeof given === 'string' ? { size: Number(given) } : given && { size: given.size * 2 },
  });

  test('has create make its fields, which are filled in and checked', () => {
    expect([{ ...new Length('3') }, { ...new Length() }]).toEqual([
      { size: 3, unit: 'm' },
      { size: 0, unit: 'm' },
    ]);
    expect(new (class extends Length {})({ size: 2 }).size).toBe(4);
    expectFault(() => new Length('x'), 'ERR_BAD_FIELD', 'size');
    expectFault(() => new (classOf({ create: () => 7 }))(), 'ERR_BAD_ARGUMENT', 'the result of create');
    expectFault(() => new (classOf({ create: async () => ({}) }))(), 'ERR_ASYNC_FUNCTION', 'create');
  });

  test('does not put fields to create that have been through it', () => {
    const length = new Length('3');
    expect([lets(length, (draft) => draft.size++).size, new Length(thaw(length)).size]).toEqual([4, 3]);
    const Way = classOf({ fields: { length: Length } });
    expect(lets(new Way({ length }), () => {}).length.size).toBe(3);
  });
});
