// Each stage is a stream together with two functions from the list of its input to that of its output: `model`, and
// `partial` for an input that a failure has cut off. One that fails has `cut`, which gives what it has sent by then.
const fs = require('node:fs');
const { Transform, Writable } = require('node:stream');
const D = require('steamduct');
const core = require('steamduct/core');

const stateless = (stream, each) => {
  const model = (items) => items.flatMap(each);
  return { stream, model, partial: model };
};
const gathering = (stream, model) => ({ stream, model, partial: () => [] });
const passing = (stream) => stateless(stream, (n) => [n]);
const ascending = (items) => items.toSorted((a, b) => a - b);
const wait = (pace) => new Promise((resolve) => pace(resolve));

/** Passes its items, and must get all of them. `got` tells which it has written. */
const keeper = (world, stream, got, isAtomic) => ({
  stream,
  partial: (items) => (isAtomic || world.dues.push({ due: items, got }), items),
  model: (items) => (world.keepers.push({ expected: items, got }), items),
});

/** Synchronous and without state, so that a `$select` keeps their output in order. */
const simple = {
  pass: () => passing(D.new_stream()),
  small: ({ dice }) => passing(D.new_stream({ highWaterMark: dice.below(3) })),
  observer: () => passing(D.$((_n) => {})),
  map: () =>
    stateless(
      D.$map((n) => n + 1),
      (n) => [n + 1],
    ),
  filter: () =>
    stateless(
      D.$filter((n) => n % 3 > 0),
      (n) => (n % 3 > 0 ? [n] : []),
    ),
  twice: () =>
    stateless(
      D.$((n, send) => (send(n), n % 4 || send(n + 2))),
      (n) => (n % 4 ? [n] : [n, n + 2]),
    ),
  duct: () =>
    stateless(
      D.new_stream({
        duct: core.pull(
          core.$map((n) => n + 2),
          core.$pass(),
        ),
      }),
      (n) => [n + 2],
    ),
  simplePipeline: (world, depth) => pipeline(world.stages(depth + 1, simple)),
  orderedSelect(world, depth) {
    const tracks = [0, 1].map(() => pipeline(world.stages(depth + 1, simple), true));
    const keys = [[0], [1], [1, 0], [D.PASS], [D.DROP], [0, D.PASS]];
    const run = 1 + world.dice.below(4);
    const keysOf = (n) => keys[Math.floor(n / run) % keys.length];
    const stream = D.$select(
      (n) => ({ key: keysOf(n) }),
      tracks.map((track) => track.stream),
    );
    const through = (key, n) => (key === D.DROP ? [] : key === D.PASS ? [n] : tracks[key].model([n]));
    return stateless(stream, (n) => keysOf(n).flatMap((key) => through(key, n)));
  },
};

const any = {
  ...simple,
  count: () => ({ ...passing(D.$count()), model: (items) => [...items, items.length] }),
  batches({ dice }) {
    const size = 1 + dice.below(dice.pick([9, 700]));
    const partial = (items) => items.slice(0, items.length - (items.length % size));
    return { ...passing(D.new_stream({ pipeline: [D.$batch(size), D.$spread()] })), partial };
  },
  lateEnd({ dice }) {
    const pace = dice.pace();
    const stream = D.$((n, send, end) => (end ? pace(() => (send(7), end())) : send(n)));
    return { ...passing(stream), model: (items) => [...items, 7] };
  },
  async({ dice }) {
    const pace = dice.pace();
    return passing(D.$async({ concurrency: 1 + dice.below(4) }, (n, send) => pace(() => send.done(n))));
  },
  promised({ dice }) {
    const pace = dice.pace();
    return passing(D.$async(async (n, send) => (await wait(pace), send(n))));
  },
  devnull: () => passing(D.new_stream('devnull')),
  finish: () => passing(D.$('finish', () => {})),
  pipeline: (world, depth) => pipeline(world.stages(depth + 1, any)),
  through({ dice }) {
    const pace = dice.pace();
    return passing(D.$through((n, _encoding, callback) => pace(() => callback(null, n))));
  },
  foreign(world, depth) {
    const pace = world.dice.pace();
    const transform = (n, _encoding, callback) => pace(() => callback(null, n));
    const stream = world.note(
      new Transform({ objectMode: true, highWaterMark: 1 + world.dice.below(20), transform }),
    );
    // Joined by a plain `.pipe()` it keeps Node's rules, under which a failure goes no further.
    const isPlain = depth === 0 && !world.mayFail && world.dice.chance(0.5);
    return passing(isPlain ? stream : D.new_stream({ pipeline: [stream] }));
  },
  generator() {
    async function* copy(source) {
      yield* source;
    }
    return passing(D.new_stream({ pipeline: [copy] }));
  },
  tap(world, depth) {
    const side = pipeline([...world.stages(depth + 1, any), bridge(world)]);
    const both = (name) => (items) => (side[name](items), items);
    return { stream: D.$tap(side.stream), model: both('model'), partial: both('partial') };
  },
  bridge: (world) => bridge(world),
  file: (world) => (world.dice.chance(0.25) ? file(world) : passing(D.$pass())),
  select(world, depth) {
    const tracks = [0, 1].map(() => pipeline(world.stages(depth + 1, any), true));
    const select = world.note(
      D.$select(
        (n) => ({ key: n % 3 === 2 ? D.PASS : n % 3 }),
        tracks.map((track) => track.stream),
      ),
    );
    const share = (items, key) => items.filter((n) => n % 3 === key);
    return {
      stream: D.new_stream({ pipeline: [select, D.$sort()] }),
      partial: (items) => (tracks.forEach((track, key) => track.partial(share(items, key))), []),
      model: (items) =>
        ascending([...share(items, 2), ...tracks.flatMap((track, key) => track.model(share(items, key)))]),
    };
  },
  lockstep(world) {
    const others = Array.from({ length: world.dice.below(40) }, (_, index) => index);
    const other = world.note(D.new_stream({ values: others }));
    return {
      stream: D.new_stream({ pipeline: [D.$lockstep(other, { fallback: 0 }), D.$map(([a, b]) => a + b)] }),
      partial: (items) => items.map((n, at) => n + (others[at] ?? 0)),
      model: (items) =>
        Array.from(
          { length: Math.max(items.length, others.length) },
          (_, at) => (items[at] ?? 0) + (others[at] ?? 0),
        ),
    };
  },
};

/** The stages as one. With `mayBeBare`, a single one is not wrapped. */
function pipeline(stages, mayBeBare) {
  if (mayBeBare && stages.length === 1) return stages[0];
  return {
    stream: D.new_stream({ pipeline: stages.map((stage) => stage.stream) }),
    model: (items) => stages.reduce((list, stage) => stage.model(list), items),
    partial: (items) => stages.reduce((list, stage) => stage.partial(list), items),
    cut(items) {
      const at = stages.findIndex((stage) => stage.hasEvent);
      const sent = stages[at]?.cut?.(stages.slice(0, at).reduce((list, stage) => stage.model(list), items));
      return sent && stages.slice(at + 1).reduce((list, stage) => stage.partial(list), sent);
    },
    hasEvent: stages.some((stage) => stage.hasEvent),
  };
}

/** A bridge to a foreign writable. `failAt(count)` may give an error for a write. */
function bridge(world, failAt = () => undefined) {
  const got = [];
  const pace = world.dice.pace();
  const write = (n, _encoding, callback) => {
    const error = failAt(got.length);
    if (!error) got.push(n);
    pace(() => callback(error));
  };
  const writable = world.note(
    new Writable({ objectMode: true, highWaterMark: 1 + world.dice.below(20), write }),
  );
  return keeper(world, D.$bridge(writable), () => got);
}

/** A write to a real file. */
function file(world, settings = {}) {
  const path = world.newPath();
  const hints = world.dice.chance(0.3) ? ['atomic'] : [];
  const got = () =>
    fs.existsSync(path) ? fs.readFileSync(path, 'utf8').split('\n').slice(0, -1).map(Number) : [];
  return keeper(
    world,
    D.new_stream('write', 'lines', ...hints, { file: path }, settings),
    got,
    hints.length > 0,
  );
}

module.exports = { any, bridge, file, gathering, passing, pipeline, simple, stateless, wait };
