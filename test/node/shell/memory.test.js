const { Readable, Transform, Writable } = require('node:stream');
const D = require('steamduct');
const { steady, until } = require('../../support/streams');

const payload = Buffer.alloc(1 << 20);

class Hidden {
  #payload = payload;
  get size() {
    return this.#payload.length;
  }
}

const shapes = {
  'a Map': () => new Map([['body', payload]]),
  'a private field': () => new Hidden(),
  'a closure': () => () => payload,
  'a deep field': () => ({ page: 1, data: { items: [[payload]] } }),
  'mixed sizes': (n) => ({ body: n % 32 === 31 ? payload : '' }),
};

/** How many items have left the source when a chain has come to rest before a sink that takes `fast` at once. */
async function heldBy(join, make, fast = 0) {
  let [made, taken] = [0, 0];
  const values = (function* () {
    for (;;) yield make(made++);
  })();
  const sink = new Writable({
    objectMode: true,
    write: (_item, _encoding, done) => ++taken <= fast && done(),
  });
  join(values, sink);
  await until(() => taken > fast);
  const held = (await steady(() => made)) - fast;
  sink.destroy();
  return held;
}

const passing = () =>
  new Transform({ objectMode: true, transform: (item, _encoding, done) => done(null, item) });
const nodes = (stages) => (values, sink) =>
  [...Array.from({ length: stages }, passing), sink].reduce(
    (from, to) => from.pipe(to),
    Readable.from(values),
  );
const ours = (stages, make) => (values, sink) =>
  D.run(values, ...Array.from({ length: stages }, make), sink).catch(() => {});

describe.each(Object.entries(shapes))("with %s, at most twice Node's count waits", (_name, make) => {
  test.each([0, 1, 3, 30])('in %i stages', async (stages) => {
    const limit = 2 * (await heldBy(nodes(stages), make));
    expect(
      await heldBy(
        ours(stages, () => D.$map((item) => item)),
        make,
      ),
    ).toBeLessThanOrEqual(limit);
  });
});

test.each([
  ['$async', () => D.$async(async (item, send) => send(item))],
  ['a pipeline', () => D.new_stream({ pipeline: [D.$pass()] })],
  ['a track', () => D.$select(() => ({ key: 0 }), [D.$pass()])],
  ['a foreign transform', passing],
  [
    'a generator',
    () =>
      async function* (source) {
        yield* source;
      },
  ],
])("at most twice Node's count waits in %s", async (_name, stage) => {
  const limit = 2 * (await heldBy(nodes(2), shapes['a Map']));
  expect(await heldBy(ours(2, stage), shapes['a Map'])).toBeLessThanOrEqual(limit);
});

test('large items that follow a fast stretch of small ones do not fill the batches of those', async () => {
  const SMALL = 50_000;
  const make = (n) => new Map([['body', n < SMALL ? '' : Buffer.alloc(4 << 20, n)]]);
  expect(
    await heldBy(
      ours(2, () => D.$map((item) => item)),
      make,
      SMALL,
    ),
  ).toBeLessThan(160);
});
