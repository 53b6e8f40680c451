// Runs one contender once in this very process, so that a profiler sees its work and little else:
//   node --cpu-prof bench/run-one.js lines steamduct
const { Failure, main } = require('./harness/failure');
const { makeFolder } = require('./harness/folder');
const { formatMemory, formatTime } = require('./harness/format');
const { findJob } = require('./harness/job');
const { measure } = require('./harness/measure');
const { checkName, parseArguments, readScale } = require('./harness/options');
const { inProcess } = require('./harness/process');

main(async () => {
  const { positionals, values } = parseArguments(process.argv.slice(2), { scale: { type: 'string' } });
  const [name, contender, part, ...surplus] = positionals;
  if (!contender || surplus.length > 0) {
    throw new Failure('Usage: node [--cpu-prof] bench/run-one.js JOB CONTENDER [PART] [--scale X]');
  }
  const job = findJob(name);
  checkName('contender', contender, Object.keys(job.contenders));
  if (part) checkName('part', part, job.parts ?? []);
  const scale = readScale(values.scale);

  const folder = makeFolder(job, scale);
  await inProcess(job, { folder: folder.path, scale });
  for (const each of part ? [part] : (job.parts ?? [undefined])) {
    const { ms, peak } = await measure(job, contender, { folder: folder.path, scale, part: each });
    console.log([name, each, contender, formatTime(ms), formatMemory(peak)].filter(Boolean).join('  '));
  }
});
