const C = require('steamduct/core');
const CASES = require('./cases')('steps');
const checklist = require('./checklist');

test('every pure transform has an entry', () => {
  const engine = ['$', '$async', '$drain'];
  const exported = Object.keys(C).filter((name) => name.startsWith('$') && !engine.includes(name));
  expect(Object.keys(CASES).sort()).toEqual(exported.sort());
});

checklist(C, CASES, async (values, steps, seen) => C.pull(values, ...steps, C.$drain({ sink: seen })));

test.each(Object.entries(CASES))(
  '%s keeps no state from one run to the next',
  async (name, { args = [], many }) => {
    const step = C[name](...args);
    const results = () => C.pull(many[0], step, C.$drain({ sink: [] }));
    expect([await results(), await results()]).toEqual([many[1], many[1]]);
  },
);
