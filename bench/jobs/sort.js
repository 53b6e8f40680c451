const { digestOutput, output } = require('../shared/files');
const { LINES, input, writeLog } = require('../shared/log');
const { runProgram } = require('../shared/program');
const { counted, scaled } = require('../shared/size');
const { withSlowSink } = require('../shared/slow-sink');

module.exports = {
  about: ({ scale }) => `sort the ${counted(LINES, scale)} shuffled lines of a log in 64 MB`,
  goals: {
    must: [{ times: 0.25, of: 'gnu-sort' }, { megabytes: 200 }],
    aim: [{ times: 0.67, of: 'gnu-sort' }],
  },
  baselines: ['in-memory'],
  external: { 'gnu-sort': ['sort'] },
  diskBytes: 315e6,
  prepare: ({ folder, scale }) => writeLog(input(folder), scaled(LINES, scale), { isShuffled: true }),
  digest: digestOutput,
  contenders: {
    ...withSlowSink(({ folder }, finish) => ours(folder, { memory: 64e6, temp_dir: folder }, finish), 1000),
    'gnu-sort': gnuSort,
    'in-memory': ({ folder }) => ours(folder, {}, require('steamduct').run),
  },
};

function ours(folder, settings, finish) {
  const { $sort, new_stream } = require('steamduct');
  return () =>
    finish(
      new_stream('read', 'lines', { file: input(folder) })
        .pipe($sort(settings))
        .pipe(new_stream('write', 'lines', { file: output(folder) })),
    );
}

// It takes as much memory and as many cores as it likes.
function gnuSort({ folder }) {
  return () =>
    runProgram('sort', ['-T', folder, input(folder)], { to: output(folder), env: { LC_ALL: 'C' } });
}
