const { COUNT, makeTotal, maps, numbers } = require('../shared/numbers');
const { counted } = require('../shared/size');

module.exports = {
  about: ({ scale }) =>
    `${counted(COUNT, scale)} numbers from a generator through ten steps, without streams`,
  goals: { must: [{ times: 1.3 }, { times: 2.4, of: 'steampipes' }], aim: [{ times: 5, of: 'steampipes' }] },
  contenders: {
    steamduct: ({ scale }) => duct(require('steamduct/core'), scale),
    steampipes: ({ scale }) => duct(require('steampipes'), scale),
    'pull-stream': pullStream,
    generators,
  },
};

// The two engines have the same API, so they run the same code.
function duct(engine, scale) {
  return () => {
    const total = makeTotal();
    const steps = maps.map((map) => engine.$((n, send) => send(map(n))));
    const sum = engine.$((n, _send) => total.add(n));
    engine.pull(numbers(scale), ...steps, sum, engine.$drain());
    return total.sum;
  };
}

function pullStream({ scale }) {
  const pull = require('pull-stream');
  return () =>
    new Promise((resolve, reject) => {
      const total = makeTotal();
      const iterator = numbers(scale);
      const source = (abort, answer) => {
        if (abort) return answer(abort);
        const next = iterator.next();
        answer(next.done || null, next.value);
      };
      const sink = pull.drain(total.add, (error) => (error ? reject(error) : resolve(total.sum)));
      pull(source, ...maps.map((map) => pull.map(map)), sink);
    });
}

function generators({ scale }) {
  function* mapped(source, map) {
    for (const n of source) yield map(n);
  }
  return () => {
    const total = makeTotal();
    for (const n of maps.reduce(mapped, numbers(scale))) total.add(n);
    return total.sum;
  };
}
