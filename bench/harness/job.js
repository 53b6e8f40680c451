const path = require('node:path');
const { Failure } = require('./failure');

/**
 * What a file of bench/jobs exports. `context` is `{ folder, scale, part }`.
 *
 * @typedef {object} Job
 * @property {(context) => string} about What is done, in one line.
 * @property {(context) => unknown} [prepare] Writes the input into `folder`, once for all runs.
 * @property {Record<string, (context) => () => unknown>} contenders Each loads its packages and returns its work.
 *   Only the work is timed. `slow-sink` is steamduct with a slow last stage, and runs only on request.
 * @property {(output, context) => unknown} [digest] Sums up the work's output after the clock has stopped.
 *   Without it, what the work returns is compared.
 * @property {{ must: object[], aim: object[] }} goals See goals.js.
 * @property {string[]} [parts] Measured and judged one by one.
 * @property {string[]} [baselines] Contenders that are shown, but are no peers.
 * @property {Record<string, string[]>} [external] Contenders that work in other programs, each with those that it
 *   needs (see programs.js). It runs if they are installed, and its memory is unknown.
 * @property {string[]} [slow] Contenders that no goal names and that take long. They run once, unless chosen by name.
 * @property {number} [diskBytes] The room that the job needs at scale 1.
 */

// prettier-ignore
const jobNames = [
  'lines', 'chain', 'pull', 'fan-out', 'csv', 'drop-in', 'datom', 'load',
  'iterate', 'gz', 'csv-columns', 'csv-to-csv', 'json-list', 'sort', 'partition', 'short-runs', 'small-files',
  'parallel-lines', 'parallel-json', 'parallel-csv',
];
const OURS = 'steamduct';
const SLOW_SINK = 'slow-sink';

/** The job of that name. */
function findJob(name) {
  if (!jobNames.includes(name)) throw new Failure(`Unknown job '${name}'. Use ${jobNames.join(', ')}.`);
  return loadJob(path.join(__dirname, '..', 'jobs', `${name}.js`));
}

/** The job in that file. */
function loadJob(file) {
  return { name: path.basename(file, '.js'), file, baselines: [], external: {}, slow: [], ...require(file) };
}

/** Whether a contender is 'ours', a 'baseline' or a 'peer'. */
function roleOf(job, contender) {
  if (contender === OURS || contender === SLOW_SINK) return 'ours';
  return job.baselines.includes(contender) ? 'baseline' : 'peer';
}

module.exports = { OURS, SLOW_SINK, findJob, jobNames, loadJob, roleOf };
