const D = require('steamduct');

/**
 * The row source → ours → through → ours → sink, with a library's streams at the odd places.
 * The member at `failsAt` throws `error` at item 50. With `take`, the fourth ends early.
 */
function rig(library, { count = 300, failsAt, take, isStuck } = {}) {
  const error = new Error(`broken at ${failsAt}`);
  const at = (place) => (item) => {
    if (place === failsAt && item.n === 50) throw error;
    return item;
  };
  const state = { given: 0, taken: [], error };
  const gate = isStuck ? new Promise((resolve) => (state.release = resolve)) : undefined;
  state.members = [
    library.source(() => (state.given < count ? at(0)({ n: state.given++ }) : null)),
    D.$map(at(1)),
    library.through(at(2)),
    take === undefined ? D.$map(at(3)) : D.$take(take),
    library.sink((item) => (state.taken.push(at(4)(item).n), gate)),
  ];
  return state;
}

module.exports = { rig };
