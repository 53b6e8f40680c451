const { execFile } = require('node:child_process');
const { Failure } = require('./failure');
const { makeFolder } = require('./folder');
const { judge } = require('./goals');
const { roleOf } = require('./job');
const { inProcess } = require('./process');

/** Runs a job's contenders in turns. Yields one result, or one per part; fails if any two outputs differ. */
async function* compare(job, contenders, { runs, scale, only }) {
  const folder = makeFolder(job, scale);
  try {
    await inProcess(job, { folder: folder.path, scale });
    for (const part of job.parts ?? [undefined]) {
      const context = { folder: folder.path, scale, part };
      const samples = await takeSamples(job, contenders, context, runs, only ? [] : job.slow);
      const rows = contenders.map((name) => summarize(job, name, samples)).sort((a, b) => a.ms - b.ms);
      const title = part ? `${job.name} ${part}` : job.name;
      yield { title, about: job.about(context), rows, verdicts: judge(job, rows) };
    }
  } finally {
    folder.remove();
  }
}

async function takeSamples(job, contenders, context, runs, slow) {
  const samples = [];
  for (let round = 0; round < runs; round++) {
    for (const name of shuffled(contenders)) {
      if (round > 0 && slow.includes(name)) continue;
      showProgress(`${job.name}: run ${round + 1} of ${runs}, ${name}`);
      await settleDisk();
      const sample = await inProcess(job, context, name).finally(() => showProgress(''));
      samples.push({ name, ...sample });
      checkEqual(job, samples[0], samples.at(-1));
    }
  }
  return samples;
}

/** In a fixed order, one contender would always pay for what the same other one has left behind. */
function shuffled(names) {
  const left = [...names];
  return names.map(() => left.splice(Math.floor(Math.random() * left.length), 1)[0]);
}

/** Waits until what earlier runs wrote is on the disk, where the system has `sync`. */
function settleDisk() {
  return new Promise((resolve) => execFile('sync', resolve));
}

function checkEqual(job, first, other) {
  if (other.digest === undefined) throw new Failure(`${job.name}: ${other.name} gave no output to compare.`);
  if (other.digest === first.digest) return;
  const outputs = [first, other].map(({ name, digest }) => `\n  ${name}: ${digest}`).join('');
  throw new Failure(`${job.name}: the outputs differ, so the times mean nothing.${outputs}`);
}

function summarize(job, name, samples) {
  const own = samples.filter((sample) => sample.name === name);
  const times = own.map(({ ms }) => ms).sort((a, b) => a - b);
  const middle = (times.length - 1) / 2;
  return {
    name,
    role: roleOf(job, name),
    ms: (times[Math.floor(middle)] + times[Math.ceil(middle)]) / 2,
    range: times.length > 1 ? [times[0], times.at(-1)] : undefined,
    peak: own[0].peak && Math.max(...own.map(({ peak }) => peak)),
  };
}

function showProgress(text) {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
}

module.exports = { compare };
