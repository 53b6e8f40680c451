const { digestOutput } = require('../shared/files');
const { ROWS, input, rewriters, rewriting, writeOrders } = require('../shared/orders');
const { counted, scaled } = require('../shared/size');
const { withSlowSink } = require('../shared/slow-sink');
const { fileToFile } = require('../shared/through');

module.exports = {
  about: ({ scale }) => `parse ${counted(ROWS, scale)} rows, filter, change a cell, write CSV`,
  goals: { must: [{ times: 1, of: 'miller' }, { megabytes: 150 }], aim: [{ times: 2, of: 'miller' }] },
  external: { miller: ['mlr'], duckdb: ['duckdb'] },
  diskBytes: 82e6,
  prepare: ({ folder, scale }) => writeOrders(input(folder), scaled(ROWS, scale)),
  digest: digestOutput,
  contenders: { ...withSlowSink(fileToFile(input, rewriting), 2 ** 16, (text) => text.length), ...rewriters },
};
