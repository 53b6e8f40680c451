const { once } = require('node:events');
const fs = require('node:fs');
const { pipeline } = require('node:stream/promises');
const { LINES, input, writeLog } = require('../shared/log');
const { runProgram } = require('../shared/program');
const { counted, scaled } = require('../shared/size');
const { withSlowSink } = require('../shared/slow-sink');

const packed = (folder) => `${input(folder)}.gz`;
const isError = (line) => line.includes(' ERROR ');

module.exports = {
  about: ({ scale }) => `count the errors in a gzipped log of ${counted(LINES, scale)} lines`,
  goals: { must: [{ times: 2, of: 'readline' }, { megabytes: 150 }], aim: [{ times: 1, of: 'mawk' }] },
  external: { mawk: ['zcat', 'mawk'] },
  diskBytes: 115e6,
  prepare,
  contenders: { ...withSlowSink(steamduct, 250), readline, mawk },
};

function steamduct({ folder }, finish) {
  const { $count, $filter, new_stream } = require('steamduct');
  return async () => {
    let errors;
    await finish(
      new_stream('read', 'lines', 'gzip', { file: packed(folder) })
        .pipe($filter(isError))
        .pipe($count((count) => (errors = count))),
    );
    return errors;
  };
}

function readline({ folder }) {
  const { createInterface } = require('node:readline');
  const { createGunzip } = require('node:zlib');
  return async () => {
    let errors = 0;
    const text = fs.createReadStream(packed(folder)).pipe(createGunzip());
    const lines = createInterface({ input: text, crlfDelay: Infinity });
    lines.on('line', (line) => isError(line) && errors++);
    await once(lines, 'close');
    return errors;
  };
}

function mawk({ folder }) {
  const script = "zcat | mawk '/ ERROR / { n++ } END { print n + 0 }'";
  return async () => Number(await runProgram('sh', ['-c', script], { from: packed(folder) }));
}

async function prepare({ folder, scale }) {
  const { createGzip } = require('node:zlib');
  writeLog(input(folder), scaled(LINES, scale));
  await pipeline(fs.createReadStream(input(folder)), createGzip(), fs.createWriteStream(packed(folder)));
  fs.rmSync(input(folder));
}
