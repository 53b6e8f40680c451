const fc = require('fast-check');
const { $, $drain, $filter, $map, $take, pull, symbols } = require('steamduct/core');

// Long enough for the engine to change to a generated loop midway.
const COUNT = 24_000;
const items = Array.from({ length: COUNT }, (_, n) => n);

const makers = [
  (k) => $map((n) => n + k),
  (k) => $filter((n) => n % (k + 7) > 0),
  (k) => (n, send) => void (send(n), n % (k + 50) || send(n + 1)),
  (k) => $({ last: k }, (n, send) => send(n)),
  (k) => $take(COUNT - 300 * k),
  (k) => $map((n) => (n === COUNT - 100 * k ? symbols.end : n)),
  (k) => (n, send) => {
    if (n === COUNT - 50 * k) throw new Error(`at ${n}`);
    send(n);
  },
];

/** Runs the steps with `Function` replaced, and tells what came out and how much was asked of the source. */
function outcome(recipe, replacement) {
  const original = globalThis.Function;
  const result = { asked: 0, sink: [] };
  function* source() {
    for (const n of items) yield (result.asked++, n);
  }
  globalThis.Function = replacement;
  try {
    pull(source(), ...recipe.map(([kind, k]) => makers[kind](k)), $drain({ sink: result.sink }));
  } catch (error) {
    result.error = error.message;
  } finally {
    globalThis.Function = original;
  }
  return { ...result, sink: result.sink.join() };
}

test('the generated loop does what the plain one does, which serves where code may not be generated', () => {
  const original = Function;
  const sources = [];
  function allowed(...args) {
    sources.push(args.at(-1));
    return new original(...args);
  }
  function forbidden() {
    throw new EvalError('Code generation from strings disallowed for this context');
  }
  const step = fc.tuple(fc.nat(makers.length - 1), fc.nat(9));
  const property = fc.property(fc.array(step, { minLength: 1, maxLength: 6 }), (recipe) => {
    expect(outcome(recipe, allowed)).toEqual(outcome(recipe, forbidden));
  });
  fc.assert(property, { seed: 7, numRuns: 40 });
  expect(sources).toHaveLength(40);
});
