// More stages in the form of stages.js: slow ones, ones with large items, and those for whole jobs.
const D = require('steamduct');
const { slowly } = require('./clock');
const { gathering, passing, pipeline, stateless, wait } = require('./stages');

const PAYLOAD = Buffer.alloc(1 << 20);
const BOXES = [
  [(n) => new Map([[n, PAYLOAD]]), (box) => box.keys().next().value],
  [(n) => ({ n, data: { items: [PAYLOAD] } }), (box) => box.n],
  [(n) => (n % 5 ? n : Object.assign(PAYLOAD.subarray(0), { n })), (box) => box.n ?? box],
];

/** A pace under which a few of the calls take an age. */
function sluggish({ dice }) {
  const [pace, every] = [dice.pace(), 1 + dice.below(20)];
  let [calls, left] = [dice.below(every), 3];
  return (task) => (calls++ % every === 0 && left-- > 0 ? slowly(task) : pace(task));
}

const twice = (n) => (n % 4 ? [n] : n % 8 ? [] : [n, n + 1]);
const inners = [
  (list) => list,
  (list) => D.new_stream({ values: list }),
  async (list) => list,
  async function* (list) {
    yield* list;
  },
];
const firsts = (items) => [...new Set(items)];
const counts = (items) =>
  firsts(items.map((n) => n % 5)).map((key) => items.filter((n) => n % 5 === key).length);
const lines = () => [D.$as_line(), D.$encode()];
const numbers = () => [D.$split(), D.$map(Number)];
const chain = (...members) => D.new_stream({ pipeline: members });

module.exports = {
  slowAsync(world) {
    const pace = sluggish(world);
    const concurrency = 1 + world.dice.below(4);
    return passing(D.$async({ concurrency }, async (n, send) => (await wait(pace), send(n))));
  },
  slowThrough(world) {
    const pace = sluggish(world);
    return passing(D.$through((n, _encoding, callback) => pace(() => callback(null, n))));
  },
  slowGenerator(world) {
    const pace = sluggish(world);
    async function* copy(source) {
      world.openIterators++;
      try {
        for await (const n of source) yield (await wait(pace), n);
      } finally {
        world.openIterators--;
      }
    }
    return passing(chain(copy));
  },
  large({ dice }) {
    const [box, unbox] = dice.pick(BOXES);
    const pace = dice.pace();
    return passing(
      chain(
        D.$map(box),
        D.$async((item, send) => pace(() => send.done(item))),
        D.$map(unbox),
      ),
    );
  },
  mapAsync(world) {
    const pace = sluggish(world);
    const add = async (n) => (await wait(pace), n + 1);
    return stateless(D.$map_async(add, { concurrency: 1 + world.dice.below(4) }), (n) => [n + 1]);
  },
  flatMap({ dice }) {
    const kinds = [dice.pick(inners), dice.pick(inners)];
    return stateless(
      D.$flat_map((n) => kinds[n % 2](twice(n))),
      twice,
    );
  },
  enumerate() {
    const model = (items) => items.map((n, at) => n + at);
    return {
      stream: chain(
        D.$enumerate(),
        D.$map(([at, n]) => n + at),
      ),
      model,
      partial: model,
    };
  },
  unique: () => ({ stream: D.$unique(), model: firsts, partial: firsts }),
  countBy: () =>
    gathering(
      chain(
        D.$count_by((n) => n % 5),
        D.$map(([, count]) => count),
      ),
      counts,
    ),
  reduceBy() {
    const stream = D.$reduce_by(
      (n) => n % 5,
      (count) => count + 1,
      () => 0,
    );
    return gathering(
      chain(
        stream,
        D.$map(([, count]) => count),
      ),
      counts,
    );
  },
  sort({ dice, folder }) {
    const stream = D.$sort({ memory: dice.chance(0.2) ? 2000 : 1e6, temp_dir: folder });
    return gathering(stream, (items) => items.toSorted((a, b) => a - b));
  },
  hash: () =>
    passing(
      chain(
        ...lines(),
        D.$hash('md5', () => {}),
        ...numbers(),
      ),
    ),
  exec({ dice }) {
    if (!dice.chance(0.05)) return passing(D.$pass());
    // What a child holds is not known, so none of it is due before a failure.
    return gathering(chain(...lines(), D.$exec('cat'), ...numbers()), (items) => items);
  },
  partition(world) {
    const targets = [0, 1, 2].map(() => []);
    const pace = world.dice.pace();
    const make = (key) => D.$async((n, send) => pace(() => send.done((targets[key].push(n), n))));
    const share = (list, name) => (items) => {
      targets.forEach((got, key) =>
        list.push({ [name]: items.filter((n) => n % 3 === key), got: () => got }),
      );
      return items;
    };
    const stream = D.$partition((n) => n % 3, make);
    return { stream, model: share(world.keepers, 'expected'), partial: share(world.dues, 'due') };
  },
  merge(world) {
    const stage = D.$flat_map((n) => (n % 7 ? [n] : D.$merge([n], world.dice.pick(inners.slice(0, 2))([n]))));
    return pipeline([stateless(stage, (n) => (n % 7 ? [n] : [n, n]))], true);
  },
};
