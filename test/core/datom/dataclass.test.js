const { Dataclass, lets, new_datom, set, thaw, unset } = require('steamduct/datom');
const { expectFault, isDeeplyFrozen, isDeeplyThawed } = require('./helpers');

class Job extends Dataclass {
  static declaration = {
    fields: { name: 'nonempty.text', tries: 'integer', tags: 'list.of.text', note: 'optional.text' },
    template: { name: 'job', tries: 1, tags: [] },
  };

  get label() {
    return `${this.name}/${this.tries}`;
  }
}

const declare = (declaration) =>
  class Thing extends Dataclass {
    static declaration = declaration;
  };

test('an instance has the given fields over those of the template', () => {
  const job = new Job({ name: 'backup', tries: undefined, extra: 7 });
  expect(Object.entries(job)).toEqual(Object.entries({ name: 'backup', tries: 1, tags: [], extra: 7 }));
  expect([job.label, new Job().label, new Job(job).label]).toEqual(['backup/1', 'job/1', 'backup/1']);
  expect({ ...new Dataclass({ a: 1 }) }).toEqual({ a: 1 });
});

test('a failure names the class, the field and the value', () => {
  expectFault(() => new Job({ tries: 1.5 }), 'ERR_BAD_FIELD', "Job: the field 'tries'", 'integer', '1.5');
  expectFault(() => new Job({ label: 'x' }), 'ERR_BAD_FIELD', "'label' is computed");
  expectFault(() => new Job('backup'), 'ERR_BAD_ARGUMENT', 'Job', '"backup"');
});

test.each([
  [{ field: {} }, "'field'"],
  [{ fields: ['a'] }, 'fields must be'],
  [{ template: 1 }, 'template must be'],
  [{ freeze: 'hard' }, '"hard"'],
])('refuses the declaration %j', (declaration, text) => {
  expectFault(() => new (declare(declaration))(), 'ERR_BAD_ARGUMENT', 'Thing.declaration', text);
});

test.each([
  [undefined, true, true],
  ['deep', true, true],
  ['shallow', true, false],
  [true, true, false],
  [false, false, false],
])('freeze: %p', (freeze, outer, inner) => {
  const given = { list: [{}] };
  const made = new (declare({ freeze }))(given);
  for (const thing of [made, lets(made)]) {
    expect([thing, thing.list, thing.list[0]].map(Object.isFrozen)).toEqual([outer, inner, inner]);
  }
  expect(isDeeplyThawed(given)).toBe(true);
});

test('template values are not shared', () => {
  const Inner = declare({ freeze: false });
  const template = {
    list: [[]],
    map: new Map([['a', []]]),
    set: new Set([1]),
    date: new Date(5),
    bytes: Buffer.from('ab'),
    inner: new Inner({ n: 1 }),
  };
  const Thing = declare({ template, freeze: false });
  const spoilt = new Thing();
  spoilt.list[0].push(1);
  spoilt.map.get('a').push(1);
  spoilt.set.clear();
  spoilt.date.setTime(9);
  spoilt.bytes.fill(0);
  spoilt.inner.n = 2;
  const { list, map, set, date, bytes, inner } = new Thing();
  expect([list, [...map], [...set], +date, `${bytes}`, inner.n]).toEqual([
    [[]],
    [['a', []]],
    [1],
    5,
    'ab',
    1,
  ]);
});

test('a getter in the template runs for each instance', () => {
  let next = 0;
  const Thing = declare({
    template: {
      get id() {
        return ++next;
      },
    },
  });
  expect([new Thing().id, new Thing({ id: 9 }).id, new Thing().id]).toEqual([1, 9, 2]);
});

test('a cycle in a field or in the template is named', () => {
  const loop = {};
  loop.self = loop;
  expectFault(() => new Job({ loop }), 'ERR_CYCLE', "Job: 'loop.self'");
  expectFault(() => new (declare({ template: { loop } }))(), 'ERR_CYCLE', "Thing: 'loop");
});

test('fields named __proto__ and constructor are data', () => {
  const job = lets(new Job(JSON.parse('{"__proto__":{"admin":true},"constructor":1}')));
  expect([job instanceof Job, job.admin, job.constructor]).toEqual([true, undefined, 1]);
  expect(JSON.stringify(job)).toContain('"__proto__":{"admin":true}');
});

test('a subclass adds to the declaration', () => {
  class Nightly extends Job {
    static declaration = { fields: { hour: 'integer' }, template: { hour: 3, tries: 5 } };
  }
  expect({ ...new Nightly() }).toEqual({ name: 'job', tries: 5, tags: [], hour: 3 });
  expectFault(() => new Nightly({ name: '' }), 'ERR_BAD_FIELD', "Nightly: the field 'name'");
  expect(new Job({ hour: 'any' }).tries).toBe(1);
});

describe('changes', () => {
  const job = new Job({ name: 'backup' });

  test('lets gives a validated instance of the same class', () => {
    const changed = lets(job, (draft) => draft.tags.push(draft.label));
    expect(changed).toStrictEqual(new Job({ name: 'backup', tags: ['backup/1'] }));
    expect([isDeeplyFrozen(changed), job.tags]).toEqual([true, []]);
    expectFault(() => lets(job, (draft) => draft.tags.push(7)), 'ERR_BAD_FIELD', "'tags'", '[7]');
    expectFault(() => lets(job, async () => {}), 'ERR_ASYNC_FUNCTION');
  });

  test('so do set and unset, which does not fall back on the template', () => {
    expect(set(job, 'tries', 3).label).toBe('backup/3');
    expectFault(() => unset(job, 'name'), 'ERR_BAD_FIELD', "'name'", 'undefined');
  });

  test('thaw gives a mutable plain copy', () => {
    expect(thaw(job)).toStrictEqual({ name: 'backup', tries: 1, tags: [] });
    expect(isDeeplyThawed(thaw(job))).toBe(true);
  });

  test('inside a datom an instance is kept as it is', () => {
    expect(lets(new_datom('^job', job)).$value).toBe(job);
  });

  test('with freeze: false a constructor can define accessors, which work in a draft', () => {
    class Account extends Dataclass {
      static declaration = { freeze: false, fields: { user: 'nonempty.text', host: 'text' } };

      constructor(values) {
        super(values);
        Object.defineProperty(this, 'id', {
          enumerable: true,
          get: () => `${this.user}@${this.host}`,
          set: (id) => {
            [this.user, this.host] = id.split('@');
          },
        });
      }
    }
    const account = new Account({ user: 'a', host: 'b' });
    expect({ ...set(account, 'id', 'c@d') }).toEqual({ user: 'c', host: 'd', id: 'c@d' });
    expect([set(account, 'user', 'e').id, account.id]).toEqual(['e@b', 'a@b']);
    expectFault(() => set(account, 'id', '@d'), 'ERR_BAD_FIELD', "'user'");
  });
});
