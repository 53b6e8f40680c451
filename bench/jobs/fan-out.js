const fs = require('node:fs');
const path = require('node:path');
const { finished } = require('node:stream/promises');
const { seeded, takeDigest, writeChunks } = require('../shared/files');
const { counted, scaled } = require('../shared/size');
const { runProgram } = require('../shared/program');
const { withSlowSink } = require('../shared/slow-sink');

const MIB = 2 ** 20;
const BLOCKS = 512;
const input = (folder) => path.join(folder, 'original.bin');
const copies = (folder) => [1, 2, 3].map((number) => path.join(folder, `copy-${number}.bin`));

module.exports = {
  about: ({ scale }) => `copy ${counted(BLOCKS, scale)} MiB to three files`,
  goals: { must: [{ times: 0.8, of: 'cp' }, { megabytes: 150 }], aim: [{ times: 1, of: 'cp' }] },
  baselines: ['tuned-node'],
  external: { cp: ['cp'], tee: ['tee'] },
  diskBytes: 4 * BLOCKS * MIB,
  prepare: ({ folder, scale }) => writeChunks(input(folder), blocks(scaled(BLOCKS, scale))),
  digest: (_output, { folder }) => Promise.all(copies(folder).map(takeDigest)),
  contenders: {
    ...withSlowSink(steamduct, MIB, (chunk) => chunk.length),
    node: ({ folder }) => nodePipes(folder),
    cp,
    tee,
    'tuned-node': ({ folder }) => nodePipes(folder, { highWaterMark: MIB }, { highWaterMark: 4 * MIB }),
  },
};

function steamduct({ folder }, finish) {
  const { new_stream } = require('steamduct');
  const [first, second, third] = copies(folder);
  return () =>
    finish(
      new_stream('read', { file: input(folder) })
        .pipe(new_stream('write', { file: first }))
        .pipe(new_stream('write', { file: second }))
        .pipe(new_stream('write', { file: third })),
    );
}

function nodePipes(folder, reading, writing) {
  return () => {
    const source = fs.createReadStream(input(folder), reading);
    return Promise.all(
      copies(folder).map((file) => finished(source.pipe(fs.createWriteStream(file, writing)))),
    );
  };
}

// Three at once.
function cp({ folder }) {
  return () => Promise.all(copies(folder).map((file) => runProgram('cp', [input(folder), file])));
}

function tee({ folder }) {
  const [first, second, third] = copies(folder);
  return () => runProgram('tee', [first, second], { from: input(folder), to: third });
}

// No two blocks are alike, so the digest shows a chunk that is out of place.
function* blocks(count) {
  const { below } = seeded(1024);
  const words = new Uint32Array(MIB / 4).map(() => below(2 ** 32));
  for (let block = 0; block < count; block++) {
    for (let index = 0; index < words.length; index++) words[index]++;
    yield words;
  }
}
