const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { finished } = require('node:stream/promises');
const { output } = require('../shared/files');
const { ROWS, input, writeOrders } = require('../shared/orders');
const { counted, scaled } = require('../shared/size');
const { withSlowSink } = require('../shared/slow-sink');

const CITIES = Array.from({ length: 1000 }, (_, index) => `city${index}`);
const fileOf = (folder, name) => path.join(output(folder), `${name}.csv`);

module.exports = {
  about: ({ scale }) => `split a CSV file of ${counted(ROWS, scale)} rows into 1,000 files by a column`,
  goals: { must: [{ times: 1.5, of: 'node' }, { megabytes: 150 }], aim: [{ times: 3, of: 'node' }] },
  diskBytes: 88e6,
  prepare({ folder, scale }) {
    writeOrders(input(folder), scaled(ROWS, scale), CITIES);
    fs.mkdirSync(output(folder));
  },
  digest,
  contenders: { ...withSlowSink(steamduct, 1000), node },
};

function steamduct({ folder }, finish) {
  const { $as_csv, $parse_csv, $partition, new_stream } = require('steamduct');
  const target = (_city, name) => [$as_csv(), new_stream('write', { file: fileOf(folder, name) })];
  return () =>
    finish(
      new_stream('read', { file: input(folder) })
        .pipe($parse_csv())
        .pipe($partition('city', target)),
    );
}

// A Map of write streams, behind our parser so that only the writing differs. It waits for no 'drain'.
function node({ folder }) {
  const { $, $parse_csv, new_stream, run } = require('steamduct');
  const cell = (text) => (/[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  return async () => {
    const files = new Map();
    const write = (row, _send) => {
      let file = files.get(row.city);
      if (!file) {
        files.set(row.city, (file = fs.createWriteStream(fileOf(folder, row.city))));
        file.write(`${Object.keys(row).join(',')}\n`);
      }
      file.write(`${Object.values(row).map(cell).join(',')}\n`);
    };
    await run(new_stream('read', { file: input(folder) }), $parse_csv(), $(write));
    await Promise.all(Array.from(files.values(), (file) => finished(file.end())));
  };
}

function digest(_result, { folder }) {
  const hash = createHash('sha1');
  const names = fs.readdirSync(output(folder)).sort();
  for (const name of names) {
    const file = path.join(output(folder), name);
    hash.update(name).update(fs.readFileSync(file));
    fs.rmSync(file);
  }
  return [names.length, hash.digest('hex')];
}
