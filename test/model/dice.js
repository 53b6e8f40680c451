/** A seeded source of choices. */
function newDice(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const next = () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    const mixed = Math.imul(state ^ (state >>> 15), 0x2c1b3c6d);
    return ((mixed ^ (mixed >>> 13)) >>> 0) / 2 ** 32;
  };
  const below = (limit) => Math.floor(next() * limit);
  return {
    below,
    chance: (p) => next() < p,
    pick: (choices) => choices[below(choices.length)],
    /** A way to answer: at once, on the next tick, in a promise, after I/O, or a mix of these. */
    pace() {
      const ways = [(task) => task(), process.nextTick, queueMicrotask, setImmediate];
      const way = ways[below(ways.length + 1)];
      let count = below(100);
      return way ?? ((task) => ways[((count += 7) % 11) % ways.length](task));
    },
  };
}

module.exports = { newDice };
