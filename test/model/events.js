// The one event that is injected into a graph. Most are stages that act when a chosen item passes.
const D = require('steamduct');
const { bridge, file, passing } = require('./stages');

/** A stage that passes its items, and does `act` before the one at the chosen place. */
function trigger(world, act) {
  let left = world.moment;
  return passing(D.$((n, send) => (left-- === 0 && act(send), send(n))));
}

/** Notes that a stage fails at the chosen place, if its input gets that far. */
const failing = ({ moment }, stage) => ({
  ...stage,
  cut: (items) => items.length > moment && items.slice(0, moment),
});

/** Does `act` on some stream of the graph, at once or a little later. Often that is the stream at work itself. */
function strike(world, act) {
  const pace = world.dice.pace();
  const target = () => (world.dice.chance(0.25) ? stage.stream : world.dice.pick(world.targets));
  const stage = trigger(world, () => pace(() => world.isOver || act(target())));
  return stage;
}

const events = {
  none: () => passing(D.$pass()),
  take: ({ moment }) => ({ stream: D.$take(moment), model: (items) => items.slice(0, moment) }),
  end: (world) => ({
    ...trigger(world, (send) => send.end()),
    model: (items) => items.slice(0, world.moment),
  }),
  throw: (world) =>
    failing(
      world,
      trigger(world, () => {
        throw world.fire();
      }),
    ),
  sendError: (world) =>
    failing(
      world,
      trigger(world, (send) => send.error(world.fire())),
    ),
  throwInGenerator(world) {
    let left = world.moment;
    async function* step(source) {
      for await (const n of source) yield left-- === 0 ? Promise.reject(world.fire()) : n;
    }
    return failing(world, passing(D.new_stream({ pipeline: [step] })));
  },
  throwAtEnd: (world) => ({
    ...passing(
      D.$('stop', () => {
        throw world.fire();
      }),
    ),
    cut: (items) => items,
  }),
  reject(world) {
    let left = world.moment;
    const pace = world.dice.pace();
    const step = (n, send) => {
      const isDue = left-- === 0;
      pace(() => (isDue ? send.error(world.fire()) : send.done(n)));
    };
    return failing(world, passing(D.$async({ concurrency: 3 }, step)));
  },
  failedBridge: (world) => bridge(world, (count) => (count === world.moment ? world.fire() : undefined)),
  failedWrite: (world) =>
    file(world, { fs: { write: (...args) => setImmediate(args.at(-1), world.fire()) } }),
  destroy: (world) => strike(world, (stream) => stream.destroy()),
  destroyWithError: (world) => strike(world, (stream) => stream.destroy(world.error)),
  abort: (world) => strike(world, () => world.controller.abort(world.error)),
};

/** The events after which all must still come to a good end. */
const harmless = ['none', 'take', 'end'];

module.exports = { events, harmless };
