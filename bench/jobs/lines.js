const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { Transform } = require('node:stream');
const { finished, pipeline } = require('node:stream/promises');
const { seeded, takeDigest, writeLines } = require('../shared/files');
const { counted, scaled } = require('../shared/size');
const { withSlowSink } = require('../shared/slow-sink');

const LINES = 1_500_000;
const input = (folder) => path.join(folder, 'app.log');
const output = (folder) => path.join(folder, 'out.log');

// The steps are light, so that the time is that of moving lines. The filter keeps three in four.
const keep = (line) => line !== '' && !line.includes(' DEBUG ');
const dropDate = (line) => line.slice(11);
const addLength = (line) => `${line.length} ${line}`;

module.exports = {
  about: ({ scale }) => `read a log of ${counted(LINES, scale)} lines, filter, map twice, write lines`,
  goals: { must: [{ times: 2 }, { megabytes: 150 }], aim: [{ times: 1, of: 'bare-loop' }] },
  baselines: ['bare-loop'],
  diskBytes: 170e6,
  prepare,
  digest: (_output, { folder }) => takeDigest(output(folder)),
  contenders: {
    ...withSlowSink(steamduct, 1000),
    'binary-split': binarySplit,
    highland,
    split2,
    readline,
    'bare-loop': bareLoop,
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

function bareLoop({ folder }) {
  return () => {
    const [from, to] = [fs.openSync(input(folder), 'r'), fs.openSync(output(folder), 'w')];
    const decoder = new TextDecoder('utf-8', { fatal: true });
    const buffer = Buffer.allocUnsafe(2 ** 16);
    let rest = '';
    for (let size; (size = fs.readSync(from, buffer)) > 0;) {
      const lines = (rest + decoder.decode(buffer.subarray(0, size), { stream: true })).split('\n');
      rest = lines.pop();
      let text = '';
      for (const line of lines) if (keep(line)) text += `${addLength(dropDate(line))}\n`;
      fs.writeSync(to, text);
    }
    fs.closeSync(from);
    fs.closeSync(to);
  };
}

// 66 bytes a line, and one line in eight has letters beyond ASCII.
function prepare({ folder, scale }) {
  const { below, pick } = seeded(20240501);
  const levels = ['DEBUG', 'INFO', 'INFO', 'ERROR'];
  const actions = ['GET /api/items', 'POST /api/orders', 'GET /health', 'PUT /api/cart', 'GET /search'];
  const plain = ['alice', 'bob', 'carol', 'dave', 'erin', 'frank', 'grace'];
  const wide = ['Jürgen', 'Zoë', 'Łukasz', '美咲', 'Ольга'];
  writeLines(input(folder), scaled(LINES, scale), (index) => {
    const time = new Date(Date.UTC(2024, 4, 1) + index * 50).toISOString();
    const user = pick(below(8) === 0 ? wide : plain);
    return `${time} ${pick(levels)} ${pick(actions)} user=${user} took=${below(100)} ms`;
  });
}
