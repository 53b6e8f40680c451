const { spawnSync } = require('node:child_process');

/** The peers that are no npm packages: how to ask each for its version, and what the answer must hold. */
const PROGRAMS = {
  cp: [[], /cp/],
  duckdb: [['--version'], /\d/],
  jq: [['--version'], /jq/],
  mawk: [['-W', 'version'], /mawk/],
  mlr: [['--version'], /mlr 6/],
  sort: [['--version'], /GNU/],
  tee: [[], /^/],
  zcat: [['--version'], /gzip/],
};

const known = new Map();

/** The programs that a contender needs and that are not on the PATH. */
function missingPrograms(job, contender) {
  return (job.external[contender] ?? []).filter((program) => !isInstalled(program));
}

function isInstalled(program) {
  if (!known.has(program)) {
    const [args, answer] = PROGRAMS[program];
    const { error, stdout, stderr } = spawnSync(program, args, { input: '', encoding: 'utf8' });
    known.set(program, !error && answer.test(stdout + stderr));
  }
  return known.get(program);
}

module.exports = { missingPrograms };
