const fs = require('node:fs');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { Failure } = require('./failure');
const { OURS, SLOW_SINK, findJob, jobNames } = require('./job');
const { missingPrograms } = require('./programs');

const usage = `Usage: npm run bench -- [JOB…] [OPTION…]

Jobs: ${jobNames.join(', ')} (default: all)

  --runs N          runs of each contender; the median counts (default: 5, or 1 with either variant)
  --scale X         size of the input, such as 0.01 or 10 (default: 1)
  --only NAME,…     only these contenders
  --slow-sink       a variant: steamduct with and without a slow last stage, to compare their memory
  --ten-times       a variant: steamduct on the input and on ten times as much, to compare time and memory
  --chart FILE.svg  also write a bar chart
  --help            this text

To profile one contender: node --cpu-prof bench/run-one.js JOB CONTENDER [PART] [--scale X]`;

/** Reads the command line. `plan` lists the jobs to run, each with its contenders, and those that are absent. */
function readOptions(args) {
  const { positionals, values } = parseArguments(args, {
    runs: { type: 'string' },
    scale: { type: 'string' },
    only: { type: 'string' },
    'slow-sink': { type: 'boolean' },
    'ten-times': { type: 'boolean' },
    chart: { type: 'string' },
    help: { type: 'boolean' },
  });
  const choice = {
    only: values.only?.split(','),
    slowSink: values['slow-sink'],
    tenTimes: values['ten-times'],
  };
  return {
    ...choice,
    help: values.help,
    runs: readRuns(values.runs ?? (choice.slowSink || choice.tenTimes ? '1' : '5')),
    scale: readScale(values.scale),
    chart: values.chart === undefined ? undefined : readChart(values.chart),
    plan: makePlan([...new Set(positionals)], choice),
  };
}

/** Node's `parseArgs`, with errors that list what is allowed. */
function parseArguments(args, options) {
  const allowed = Object.keys(options).map((name) => `--${name}`);
  for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
    if (token.kind === 'option') checkName('option', token.rawName, allowed);
  }
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    throw new Failure(error.message);
  }
}

/** Refuses a name that is not among the allowed ones. */
function checkName(what, name, allowed) {
  if (allowed.includes(name)) return;
  const fix = allowed.length > 0 ? `Use ${allowed.join(', ')}.` : 'Leave it out.';
  throw new Failure(`Unknown ${what} '${name}'. ${fix}`);
}

/** The value of `--scale`. */
function readScale(text = '1') {
  const scale = Number(text);
  if (scale > 0 && Number.isFinite(scale)) return scale;
  throw new Failure(`--scale takes a number above 0, such as 0.01 or 10, not '${text}'.`);
}

function readRuns(text) {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new Failure(`--runs takes a whole number above 0, not '${text}'.`);
}

// Checked now, so that a long run does not end in a failed write.
function readChart(name) {
  if (!name.endsWith('.svg'))
    throw new Failure(`--chart takes a file name that ends in .svg, not '${name}'.`);
  // npm runs scripts in the package's folder, and tells in INIT_CWD where the user stands.
  const file = path.resolve(process.env.INIT_CWD ?? '.', name);
  if (fs.existsSync(path.dirname(file))) return file;
  throw new Failure(`--chart cannot write '${name}'. Create the folder ${path.dirname(file)} first.`);
}

function makePlan(names, choice) {
  const { only, slowSink } = choice;
  const offers = (names.length > 0 ? names : jobNames)
    .map(findJob)
    .map((job) => ({ job, contenders: contendersOf(job, choice) }));
  const offered = [...new Set(offers.flatMap(({ contenders }) => contenders))];
  const lacking = offers.find(({ contenders }) => contenders.length === 0);
  if (lacking && names.length > 0) {
    const fitting = jobNames.filter((name) => contendersOf(findJob(name), choice).length > 0);
    const lack = slowSink ? 'has no slow sink' : 'has no goal at ten times the input';
    throw new Failure(`The job ${lacking.job.name} ${lack}. Use ${fitting.join(', ')}.`);
  }
  only?.forEach((name) => checkName('contender', name, offered));
  return offers
    .map(({ job, contenders }) => {
      const chosen = contenders.filter((name) => only?.includes(name) ?? true);
      const needs = chosen.map((name) => ({ name, programs: missingPrograms(job, name) }));
      const absent = needs.filter(({ programs }) => programs.length > 0);
      if (only) absent.forEach(refuseAbsent);
      return { job, absent, contenders: chosen.filter((name) => !absent.some((one) => one.name === name)) };
    })
    .filter(({ contenders }) => contenders.length > 0);
}

function contendersOf(job, { slowSink, tenTimes }) {
  if (slowSink) return SLOW_SINK in job.contenders ? [OURS, SLOW_SINK] : [];
  if (tenTimes) return job.goals.must.some((goal) => goal.megabytes) ? [OURS] : [];
  return Object.keys(job.contenders).filter((name) => name !== SLOW_SINK);
}

function refuseAbsent({ name, programs }) {
  throw new Failure(
    `${name} needs ${programs.join(' and ')} on the PATH. docs/benchmarks.md tells how to get it.`,
  );
}

module.exports = { checkName, parseArguments, readOptions, readScale, usage };
