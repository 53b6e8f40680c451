const { once } = require('node:events');
const fs = require('node:fs');
const { Transform } = require('node:stream');
const { finished, pipeline } = require('node:stream/promises');
const { digestOutput, output } = require('../shared/files');
const { LINES, addLength, bareLoop, dropDate, input, keep, writeLog } = require('../shared/log');
const { counted, scaled } = require('../shared/size');
const { withSlowSink } = require('../shared/slow-sink');

module.exports = {
  about: ({ scale }) => `read a log of ${counted(LINES, scale)} lines, filter, map twice, write lines`,
  goals: {
    must: [{ times: 0.85, of: 'bare-loop' }, { megabytes: 150 }],
    aim: [{ times: 1, of: 'bare-loop' }],
  },
  baselines: ['bare-loop'],
  slow: ['binary-split', 'highland', 'split2'],
  diskBytes: 170e6,
  prepare: ({ folder, scale }) => writeLog(input(folder), scaled(LINES, scale)),
  digest: digestOutput,
  contenders: {
    ...withSlowSink(steamduct, 1000),
    'binary-split': binarySplit,
    highland,
    split2,
    readline,
    'bare-loop': ({ folder }) => bareLoop(folder, addLength),
  },
};

function steamduct({ folder }, finish) {
  const { $filter, $map, new_stream } = require('steamduct');
  return () =>
    finish(
      new_stream('read', 'lines', { file: input(folder) })
        .pipe($filter(keep))
        .pipe($map(dropDate))
        .pipe($map(addLength))
        .pipe(new_stream('write', 'lines', { file: output(folder) })),
    );
}

// With through2 5, which is faster here than version 4.
function binarySplit({ folder }) {
  const split = require('binary-split');
  const { objectTransform } = require('through2-5');
  return () => throughStages(folder, split(), objectTransform);
}

function split2({ folder }) {
  const split = require('split2');
  return () => throughStages(folder, split(), (transform) => new Transform({ objectMode: true, transform }));
}

// Decoding and the line end ride along in the three stages, which spares these peers two more.
function throughStages(folder, splitter, stage) {
  return pipeline(
    fs.createReadStream(input(folder)),
    splitter,
    stage((chunk, _encoding, done) => {
      const line = chunk.toString();
      done(null, keep(line) ? line : undefined);
    }),
    stage((line, _encoding, done) => done(null, dropDate(line))),
    stage((line, _encoding, done) => done(null, `${addLength(line)}\n`)),
    fs.createWriteStream(output(folder)),
  );
}

function highland({ folder }) {
  const _ = require('highland');
  return () =>
    finished(
      _(fs.createReadStream(input(folder), 'utf8'))
        .split()
        .filter(keep)
        .map(dropDate)
        .map((line) => `${addLength(line)}\n`)
        .pipe(fs.createWriteStream(output(folder))),
    );
}

// The 'line' event, which Node's docs recommend over `for await` where speed matters.
function readline({ folder }) {
  const { createInterface } = require('node:readline');
  return async () => {
    const lines = createInterface({ input: fs.createReadStream(input(folder)), crlfDelay: Infinity });
    const file = fs.createWriteStream(output(folder));
    const resume = () => lines.resume();
    file.on('drain', resume);
    lines.on('line', (line) => {
      if (keep(line) && !file.write(`${addLength(dropDate(line))}\n`)) lines.pause();
    });
    await once(lines, 'close');
    await finished(file.off('drain', resume).end());
  };
}
