const PAUSE_MS = 5;

/**
 * A job's two steamduct contenders. `contender(context, finish)` ends its chain with `finish(stream)`. In
 * `slow-sink` that adds a last stage, which rests after every `portion` items, or units of `weigh(item)`.
 */
function withSlowSink(contender, portion, weigh = () => 1) {
  return {
    steamduct: (context) => contender(context, require('steamduct').run),
    'slow-sink': (context) => {
      const { $async, run } = require('steamduct');
      let load = 0;
      const rest = (item, send) => {
        load += weigh(item);
        const pauses = Math.floor(load / portion);
        load %= portion;
        if (pauses === 0) send.done();
        else setTimeout(() => send.done(), pauses * PAUSE_MS);
      };
      return contender(context, (stream) => run(stream.pipe($async(rest))));
    },
  };
}

module.exports = { PAUSE_MS, withSlowSink };
