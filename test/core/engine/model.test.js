const fc = require('fast-check');
const { pull, $, $async, $batch, $drain, $map, $spread, $take, new_push_source } = require('steamduct/core');
const { range, turn, spySource } = require('../helpers');

const SETTINGS = { seed: 1, numRuns: 400 };
const small = fc.nat(5);

/** What a step sends for a number: none, one or two others. */
const expand = (k) => (n) => range((n + k) % 3).map((index) => n + k + index);

/** Waits for a time that depends on the item: not at all, a few promises, or a turn of the event loop. */
function after(n, then) {
  if (n % 4 === 0) then();
  else if (n % 4 === 3) turn().then(then);
  else
    range(n % 4)
      .reduce((promise) => promise.then(), Promise.resolve())
      .then(then);
}

/** Each kind of step, beside what it does to a plain list. */
const KINDS = {
  map: ({ k }) => [$map((n) => n + k), (list) => list.map((n) => n + k)],
  take: ({ k }) => [$take(k), (list) => list.slice(0, k)],
  regroup: ({ k }) => [pull($batch(k + 1), $spread()), (list) => list],
  empty: () => [pull(), (list) => list],
  bare: ({ k }) => [(n, send) => expand(k)(n).forEach((m) => send(m)), (list) => list.flatMap(expand(k))],
  sync: ({ k, modifiers }) => [
    $(modifiers, (n, send) => expand(k)(n).forEach((m) => send(m))),
    modifiedModel(modifiers, expand(k)),
  ],
  async: ({ k, modifiers, concurrency }) => [
    $async({ ...modifiers, concurrency }, (n, send, done) =>
      after(n, () => (expand(k)(n).forEach((m) => send(m)), done())),
    ),
    modifiedModel(modifiers, expand(k)),
  ],
};

function modifiedModel(modifiers, fn) {
  const extra = (key) => (key in modifiers ? fn(modifiers[key]) : []);
  const leaps = modifiers.leapfrog ?? (() => false);
  return (list) => {
    const firstCalled = list.findIndex((n) => !leaps(n));
    const middle = list.flatMap((n, index) =>
      leaps(n)
        ? [n]
        : [...(index > firstCalled ? extra('between') : []), ...extra('before'), ...fn(n), ...extra('after')],
    );
    return [...extra('first'), ...middle, ...extra('last')];
  };
}

const modifiers = fc.record(
  {
    first: small,
    before: small,
    between: small,
    after: small,
    last: small,
    leapfrog: fc.constant((n) => n % 5 === 0),
  },
  { requiredKeys: [] },
);
const plan = fc.record({
  kind: fc.constantFrom(...Object.keys(KINDS)),
  k: small,
  modifiers,
  concurrency: fc.integer({ min: 1, max: 4 }),
});
const plans = fc.array(plan, { maxLength: 5 });
const items = fc.array(fc.nat(20), { maxLength: 12 });
const sourceKind = fc.constantFrom('sync', 'async', 'push');

function sourceOf(kind, list) {
  if (kind !== 'push') return spySource(list, { isAsync: kind === 'async' });
  const source = new_push_source();
  list.forEach((n) => source.send(n));
  turn().then(() => source.end());
  return source;
}

function build(descriptions) {
  const pairs = descriptions.map((description) => KINDS[description.kind](description));
  return {
    steps: pairs.map(([step]) => step),
    model: (list) => pairs.reduce((result, [, fn]) => fn(result), list),
  };
}

/** Whether a source either ran out or was closed, once. */
const isReleased = (source, list) =>
  source.closed === 1 || (source.closed === 0 && source.asked === list.length + 1);

test('any duct gives what the list model gives, however it is nested', async () => {
  const property = fc.asyncProperty(
    sourceKind,
    items,
    plans,
    small,
    async (kind, list, descriptions, cut) => {
      const { steps, model } = build(descriptions);
      const source = sourceOf(kind, list);
      const ends = [];
      const sink = $drain((results) => ends.push([...results]));
      const circuit = pull(pull(source, ...steps.slice(0, cut)), pull(...steps.slice(cut), sink));
      if (kind === 'sync' && circuit.mode === 'sync') expect(ends).toHaveLength(1);
      expect(await circuit).toEqual(model(list));
      expect(ends).toEqual([model(list)]);
      expect(circuit.buckets.flat()).toEqual([]);
      if (kind !== 'push') expect(isReleased(source, list)).toBe(true);
    },
  );
  await fc.assert(property, SETTINGS);
});

test('a throw at any point gives a prefix of the model, the failure, and no on_end', async () => {
  const property = fc.asyncProperty(
    fc.boolean(),
    items,
    plans,
    plans,
    small,
    async (isAsync, list, upper, lower, count) => {
      const [above, below] = [build(upper), build(lower.filter(({ kind }) => kind !== 'take'))];
      fc.pre(above.model(list).length > count);
      let left = count;
      const bomb = (n, send) => {
        if (left-- === 0) throw 'abort';
        send(n);
      };
      const source = spySource(list, { isAsync });
      const [sink, on_end] = [[], jest.fn()];
      const start = async () => pull(source, ...above.steps, bomb, ...below.steps, $drain({ sink }, on_end));
      await expect(start()).rejects.toBe('abort');
      await turn();
      expect(sink).toEqual(below.model(above.model(list)).slice(0, sink.length));
      expect(on_end).not.toHaveBeenCalled();
      expect(isReleased(source, list)).toBe(true);
    },
  );
  await fc.assert(property, SETTINGS);
});
