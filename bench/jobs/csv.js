const fs = require('node:fs');
const { pipeline } = require('node:stream/promises');
const { ROWS, input, writeOrders } = require('../shared/orders');
const { counted, scaled } = require('../shared/size');
const { withSlowSink } = require('../shared/slow-sink');
const { hashRows, tallied } = require('../shared/tally');

module.exports = {
  about: ({ scale }) => `parse a file of ${counted(ROWS, scale)} rows to objects`,
  goals: { must: [{ times: 1.6, of: 'papaparse' }, { megabytes: 150 }], aim: [{ times: 1, of: 'udsv' }] },
  slow: ['csv-parse', 'csv-parser'],
  diskBytes: 42e6,
  prepare: ({ folder, scale }) => writeOrders(input(folder), scaled(ROWS, scale)),
  digest: (tally) => hashRows(tally),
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
