const fs = require('node:fs');

/** Lets a contender load, then times its work. `peak` is the most memory that this process has held, in bytes. */
async function measure(job, contender, context) {
  const work = job.contenders[contender](context);
  const start = process.hrtime.bigint();
  const output = await work();
  const ms = Number(process.hrtime.bigint() - start) / 1e6;
  return { ms, peak: contender in job.external ? undefined : peakMemory(), output };
}

function peakMemory() {
  // On Linux a process inherits maxRSS from its parent; VmHWM is its own.
  const status = process.platform === 'linux' ? fs.readFileSync('/proc/self/status', 'latin1') : '';
  return 1024 * (/^VmHWM:\s*(\d+)/m.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}

module.exports = { measure };
