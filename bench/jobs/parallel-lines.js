const { digestOutput, output } = require('../shared/files');
const { addMark, bareLoop, input, writeLog } = require('../shared/log');
const { runProgram } = require('../shared/program');
const { counted, scaled } = require('../shared/size');
const { inParallel } = require('../shared/through');

/** 205 MB. */
const LINES = 3_100_000;

module.exports = {
  about: ({ scale }) => `on every core, read ${counted(LINES, scale)} lines, filter, map twice, write lines`,
  goals: { must: [{ times: 1.15, of: 'bare-loop' }, { megabytes: 300 }], aim: [{ times: 1, of: 'mawk' }] },
  baselines: ['bare-loop'],
  external: { mawk: ['mawk'] },
  diskBytes: 340e6,
  prepare: ({ folder, scale }) => writeLog(input(folder), scaled(LINES, scale)),
  digest: digestOutput,
  contenders: { ...inParallel(input, 'lines'), mawk, 'bare-loop': ({ folder }) => bareLoop(folder, addMark) },
};

function mawk({ folder }) {
  const program = '$0 != "" && !/ DEBUG / { print "> " substr($0, 12) }';
  return () => runProgram('mawk', [program, input(folder)], { to: output(folder) });
}
