const fc = require('fast-check');
const { execFileSync } = require('node:child_process');
const { runInNewContext } = require('node:vm');
const { freeze, lets, new_datom, set, stamp, thaw } = require('steamduct/datom');
const { expectFault, isDeeplyFrozen, isDeeplyThawed, objectsIn } = require('./helpers');

/** The last of so many results that each shape involved has a compiled copier. */
const whenHot = (fn) => Array.from({ length: 600 }, fn).at(-1);

const copies = [
  ['new_datom', (x) => new_datom('^a', { x }).x],
  ['freeze', (x) => freeze({ x }).x],
  ['thaw', (x) => thaw({ x }).x],
  ['lets', (x) => lets({}, (draft) => (draft.x = x)).x],
  ['set', (x) => set({}, 'x', x).x],
  ['stamp', (x) => stamp({ x }).x],
];

describe.each(copies)('%s', (name, pass) => {
  test('keeps other objects as they are', () => {
    class Point {
      tags = [];
    }
    class Stack extends Array {}
    const heir = Object.assign(Object.create({ inherited: 1 }), { x: 1 });
    for (const value of [
      new Date(),
      new Map(),
      new Set(),
      Buffer.from('a'),
      new Point(),
      new Stack(),
      heir,
    ]) {
      expect(whenHot(() => pass([value]))[0]).toBe(value);
      expect(isDeeplyThawed(value)).toBe(true);
    }
  });

  test('names a cycle', () => {
    const node = { children: [] };
    node.children.push({ parent: node }, { parent: node });
    expectFault(() => pass(node), 'ERR_CYCLE', `${name}: 'x.children.1.parent'`);
    expect(Object.isFrozen(node.children)).toBe(false);
  });

  test('takes an object that occurs twice', () => {
    const shared = { n: 1 };
    expect(pass([shared, { shared }])).toEqual([{ n: 1 }, { shared: { n: 1 } }]);
  });

  test('takes 20,000 levels', () => {
    let chain = null;
    for (let n = 0; n < 20_000; n++) chain = { next: chain };
    const states = [];
    for (let link = pass(chain); link; link = link.next) states.push(Object.isFrozen(link));
    expect([states.length, new Set(states)]).toEqual([20_000, new Set([name !== 'thaw'])]);
  });

  test('treats __proto__ as data', () => {
    const json = '{"__proto__":{"admin":true},"constructor":{"n":1}}';
    for (const text of [json, '{"__proto__":{"admin":true}}']) {
      for (const result of [pass(JSON.parse(text)), whenHot(() => pass(JSON.parse(text)))]) {
        expect([JSON.stringify(result), result.admin]).toEqual([text, undefined]);
      }
    }
  });
});

test('__proto__ is data when it is merged or set', () => {
  const source = JSON.parse('{"__proto__":{"admin":true}}');
  const d = new_datom('^a');
  for (const result of [new_datom('^a', source), set(d, source), set(d, '__proto__', { admin: true })]) {
    expect(JSON.stringify(result)).toBe('{"$key":"^a","__proto__":{"admin":true}}');
    expect([result.admin, isDeeplyFrozen(result)]).toEqual([undefined, true]);
  }
});

test('a draft that is put into itself is a cycle', () => {
  expectFault(() => lets({}, (draft) => (draft.self = draft)), 'ERR_CYCLE', "'self'");
});

test('the two copies of a shared object are independent', () => {
  const shared = { n: 1 };
  expect(lets({ a: shared, b: shared }, (draft) => draft.a.n++)).toEqual({ a: { n: 2 }, b: { n: 1 } });
});

test('objects of another realm are copied, and a null prototype is kept', () => {
  const foreign = runInNewContext('({ list: [{ n: 1 }] })');
  expect([isDeeplyFrozen(lets(foreign)), isDeeplyThawed(foreign)]).toEqual([true, true]);
  expect(Object.getPrototypeOf(lets({ map: Object.create(null) }).map)).toBe(null);
});

test('a copy equals its source and shares nothing, before and after its copier is compiled', () => {
  const key = fc.oneof(fc.string(), fc.constantFrom('__proto__', '0', '7', '"]', '${x}', '\n'));
  const value = fc.dictionary(key, fc.jsonValue({ maxDepth: 2 }), { maxKeys: 5, noNullPrototype: true });
  const property = fc.property(value, (source) => {
    for (const result of [lets(source), whenHot(() => lets(source))]) {
      expect(JSON.stringify(result)).toBe(JSON.stringify(source));
      expect([isDeeplyFrozen(result), isDeeplyThawed(source)]).toEqual([true, true]);
    }
    expect(objectsIn(thaw(source)).filter((part) => objectsIn(source).includes(part))).toEqual([]);
  });
  fc.assert(property, { seed: 5, numRuns: 25 });
});

test('a shape that keeps coming gets a copier, which holds none of its keys as text', () => {
  const { copierFor } = require('../../../src/core/datom/values/copiers');
  const source = { surname: 'a', inner: {} };
  const copierOfSource = () => copierFor(source, () => 'copied');
  expect(copierOfSource()).toBe(undefined);
  const copier = whenHot(copierOfSource);
  expect(copier(source, false, 0)).toEqual({ surname: 'a', inner: 'copied' });
  expect(String(copier)).not.toContain('surname');
});

test('symbol keys are not copied', () => {
  const source = { n: 1, [Symbol('hidden')]: 2 };
  const results = [lets(source), whenHot(() => lets(source)), thaw(source), set({}, source)];
  expect(results.map(Reflect.ownKeys)).toEqual(results.map(() => ['n']));
});

test('wide objects and ever new keys are copied in full', () => {
  const wide = Object.fromEntries(Array.from({ length: 100 }, (_, n) => [`k${n}`, n]));
  expect(whenHot(() => lets(wide))).toEqual(wide);
  const many = Array.from({ length: 10_000 }, (_, n) => ({ id: n, [`k${n}`]: n }));
  expect(lets(many)).toEqual(many);
});

test('copies are made where generated code is forbidden', () => {
  const script = `const { lets } = require('steamduct/datom');
    let d = { n: 0, list: [] };
    for (let i = 0; i < 2000; i++) d = lets(d, (draft) => draft.n++);
    console.log(JSON.stringify(d));`;
  const args = ['--disallow-code-generation-from-strings', '-e', script];
  expect(execFileSync(process.execPath, args, { cwd: __dirname, encoding: 'utf8' })).toBe(
    '{"n":2000,"list":[]}\n',
  );
});
