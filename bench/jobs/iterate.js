const fs = require('node:fs');
const { setTimeout: sleep } = require('node:timers/promises');
const { LINES, input, writeLog } = require('../shared/log');
const { counted, scaled } = require('../shared/size');
const { PAUSE_MS } = require('../shared/slow-sink');

module.exports = {
  about: ({ scale }) => `for await over the ${counted(LINES, scale)} lines of a log`,
  goals: { must: [{ times: 1.2, of: 'readline' }, { megabytes: 150 }], aim: [{ times: 2, of: 'readline' }] },
  diskBytes: 100e6,
  prepare: ({ folder, scale }) => writeLog(input(folder), scaled(LINES, scale)),
  contenders: {
    steamduct: ({ folder }) => steamduct(folder, Infinity),
    'slow-sink': ({ folder }) => steamduct(folder, 1000),
    readline,
  },
};

function steamduct(folder, portion) {
  const { new_stream } = require('steamduct');
  return () => loop(new_stream('read', 'lines', { file: input(folder) }), portion);
}

function readline({ folder }) {
  const { createInterface } = require('node:readline');
  return () =>
    loop(createInterface({ input: fs.createReadStream(input(folder)), crlfDelay: Infinity }), Infinity);
}

// The sum depends on the order of the lines. The loop rests after every `portion` of them.
async function loop(lines, portion) {
  let [count, sum, nextRest] = [0, 0, portion];
  for await (const line of lines) {
    sum = (Math.imul(sum, 31) + line.length) | 0;
    if (++count < nextRest) continue;
    nextRest += portion;
    await sleep(PAUSE_MS);
  }
  return [count, sum];
}
