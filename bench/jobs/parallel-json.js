const { EVENTS, asLines, picking, writeEventLines } = require('../shared/events');
const { digestOutput, output } = require('../shared/files');
const { duckdb, runProgram } = require('../shared/program');
const { counted, scaled } = require('../shared/size');
const { fileToFile, inParallel } = require('../shared/through');

const COUNT = 2.1 * EVENTS;
const SQL = `COPY (SELECT id, customer, note FROM read_ndjson('events.jsonl') WHERE level = 'error')
  TO 'output' (FORMAT json)`;

module.exports = {
  about: ({ scale }) => `on every core, parse ${counted(COUNT, scale)} JSON lines, filter, pick, write`,
  goals: { must: [{ times: 1.4, of: 'one-thread' }, { megabytes: 300 }], aim: [{ times: 1, of: 'duckdb' }] },
  baselines: ['one-thread'],
  external: { duckdb: ['duckdb'], jq: ['jq'] },
  slow: ['jq'],
  diskBytes: 230e6,
  prepare: ({ folder, scale }) => writeEventLines(folder, scaled(COUNT, scale)),
  digest: digestOutput,
  contenders: {
    ...inParallel(asLines, 'json'),
    'one-thread': fileToFile(asLines, picking),
    duckdb: ({ folder }) => duckdb(folder, SQL),
    jq,
  },
};

function jq({ folder }) {
  const filter = 'select(.level == "error") | { id, customer, note }';
  return () => runProgram('jq', ['-c', filter, asLines(folder)], { to: output(folder) });
}
