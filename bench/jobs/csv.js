const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { pipeline } = require('node:stream/promises');
const { seeded, writeLines } = require('../shared/files');
const { counted, scaled } = require('../shared/size');
const { withSlowSink } = require('../shared/slow-sink');

const ROWS = 700_000;
const input = (folder) => path.join(folder, 'orders.csv');

module.exports = {
  about: ({ scale }) => `parse a file of ${counted(ROWS, scale)} rows to objects`,
  goals: { must: [{ times: 1, of: 'papaparse' }, { megabytes: 150 }], aim: [{ times: 1, of: 'udsv' }] },
  diskBytes: 42e6,
  prepare,
  digest,
  contenders: {
    ...withSlowSink(steamduct, 1000),
    'csv-parse': ({ folder }) => streamed(folder, require('csv-parse').parse, { columns: true }),
    'csv-parser': ({ folder }) => streamed(folder, require('csv-parser')),
    papaparse,
    udsv,
  },
};

function steamduct({ folder }, finish) {
  const { $, $parse_csv, new_stream } = require('steamduct');
  return tallied((onRow) =>
    finish(
      new_stream('read', { file: input(folder) })
        .pipe($parse_csv())
        .pipe($(onRow)),
    ),
  );
}

function streamed(folder, makeParser, settings) {
  return tallied((onRow) =>
    pipeline(fs.createReadStream(input(folder)), makeParser(settings).on('data', onRow)),
  );
}

// Its `chunk` callback is faster than `step` and than its stream interface.
function papaparse({ folder }) {
  const Papa = require('papaparse');
  return tallied(
    (onRow) =>
      new Promise((complete, error) => {
        const chunk = ({ data }) => data.forEach(onRow);
        Papa.parse(fs.createReadStream(input(folder), 'utf8'), { header: true, chunk, complete, error });
      }),
  );
}

function udsv({ folder }) {
  const { inferSchema, initParser } = require('udsv');
  return tallied(async (onRow) => {
    let parser;
    for await (const text of fs.createReadStream(input(folder), 'utf8')) {
      parser ??= initParser(inferSchema(text, { encl: '"' }));
      parser.chunk(text, parser.stringObjs, onRow);
    }
    parser.end();
  });
}

// Keeping or hashing the rows would swamp the memory or the time, so the timed pass only tallies them.
function tallied(parse) {
  return async () => {
    let characters = 0;
    await parse((row) => {
      characters += row.customer.length + row.note.length;
    });
    return { characters, parse };
  };
}

// A second, untimed pass hashes every name and field.
async function digest({ characters, parse }) {
  const hash = createHash('sha1');
  await parse((row) => void hash.update(JSON.stringify(row)));
  return [characters, hash.digest('hex')];
}

// 59 bytes a row, with some quoted fields, doubled quotes, empty cells and letters beyond ASCII.
function prepare({ folder, scale }) {
  const { below, pick } = seeded(4180);
  const customers = [
    'Ada Byron',
    'Grace Hopper',
    'Alan Turing',
    'Kurt Gödel',
    '"Knuth, Donald"',
    'John Backus',
  ];
  const cities = ['London', 'New York', 'Zürich', 'Lisbon', 'Nairobi', 'Łódź', 'Toronto', 'Melbourne'];
  const notes = [
    '',
    'paid',
    'paid by credit card',
    'sent by post',
    'on hold',
    'gift wrapped',
    '"a 12"" record"',
  ];
  writeLines(input(folder), 1 + scaled(ROWS, scale), (index) => {
    if (index === 0) return 'id,date,customer,city,amount,note';
    const date = `2024-${10 + below(3)}-${10 + below(20)}`;
    return [index, date, pick(customers), pick(cities), (below(1e7) / 100).toFixed(2), pick(notes)].join(',');
  });
}
