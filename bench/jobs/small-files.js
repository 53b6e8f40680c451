const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { counted, scaled } = require('../shared/size');

const FILES = 3000;
const indexes = (scale) => Array(scaled(FILES, scale)).keys();
const original = (folder, index) => path.join(folder, `original-${index}`);
const copy = (folder, index) => path.join(folder, `copy-${index}`);

module.exports = {
  about: ({ scale }) => `copy ${counted(FILES, scale)} files of 2 KB, one after another`,
  goals: { must: [{ times: 1, of: 'node' }], aim: [{ times: 1, of: 'copy-file' }] },
  baselines: ['copy-file'],
  diskBytes: 25e6,
  prepare({ folder, scale }) {
    for (const index of indexes(scale))
      fs.writeFileSync(original(folder, index), Buffer.alloc(2048, `${index} `));
  },
  digest,
  contenders: { steamduct, node, 'copy-file': (context) => copying(context, fs.promises.copyFile) },
};

function steamduct(context) {
  const { new_stream, run } = require('steamduct');
  return copying(context, (from, to) =>
    run(new_stream('read', { file: from }), new_stream('write', { file: to })),
  );
}

function node(context) {
  const { pipeline } = require('node:stream/promises');
  return copying(context, (from, to) => pipeline(fs.createReadStream(from), fs.createWriteStream(to)));
}

function copying({ folder, scale }, copyFile) {
  return async () => {
    for (const index of indexes(scale)) await copyFile(original(folder, index), copy(folder, index));
  };
}

function digest(_result, { folder, scale }) {
  const hash = createHash('sha1');
  for (const index of indexes(scale)) {
    hash.update(fs.readFileSync(copy(folder, index)));
    fs.rmSync(copy(folder, index));
  }
  return hash.digest('hex');
}
