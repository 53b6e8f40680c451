// The process of one run. It loads as little as it can, not even process.stdout, which would bring in
// node:stream: whatever is loaded here, the job `load` would get for free.
const fs = require('node:fs');
const { loadJob } = require('./job');
const { measure } = require('./measure');

async function respond({ file, context, contender }) {
  const job = loadJob(file);
  if (!contender) {
    await job.prepare?.(context);
    return {};
  }
  const { ms, peak, output } = await measure(job, contender, context);
  return { ms, peak, digest: JSON.stringify(job.digest ? await job.digest(output, context) : output) };
}

respond(JSON.parse(process.argv[2])).then((answer) => fs.writeSync(1, JSON.stringify(answer)));
