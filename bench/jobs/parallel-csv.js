const { digestOutput } = require('../shared/files');
const { ROWS, input, rewriters, rewriting, writeOrders } = require('../shared/orders');
const { counted, scaled } = require('../shared/size');
const { fileToFile, inParallel } = require('../shared/through');

const COUNT = 5 * ROWS;

module.exports = {
  about: ({ scale }) =>
    `on every core, parse ${counted(COUNT, scale)} rows, filter, change a cell, write CSV`,
  goals: { must: [{ times: 0.6, of: 'duckdb' }, { megabytes: 300 }], aim: [{ times: 1, of: 'duckdb' }] },
  baselines: ['one-thread'],
  external: { miller: ['mlr'], duckdb: ['duckdb'] },
  slow: ['miller', 'one-thread'],
  diskBytes: 410e6,
  prepare: ({ folder, scale }) => writeOrders(input(folder), scaled(COUNT, scale)),
  digest: digestOutput,
  contenders: { ...inParallel(input, 'csv'), 'one-thread': fileToFile(input, rewriting), ...rewriters },
};
