const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { Failure } = require('./failure');
const { formatMemory } = require('./format');

/** A temporary folder for a job's data. It is gone after `remove()`, or when this process ends, also by Ctrl-C. */
function makeFolder(job, scale) {
  checkRoom(job, scale);
  // A signal's default action would skip the 'exit' listeners.
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'];
  const leave = (signal) => process.exit(128 + os.constants.signals[signal]);
  for (const signal of signals) process.on(signal, leave);

  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'steamduct-bench-'));
  const remove = () => {
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    process.off('exit', remove);
    for (const signal of signals) process.off(signal, leave);
  };
  process.on('exit', remove);
  return { path: folder, remove };
}

function checkRoom({ name, diskBytes = 0 }, scale) {
  const { bavail, bsize } = fs.statfsSync(os.tmpdir());
  if (diskBytes * scale <= bavail * bsize) return;
  throw new Failure(
    `The job ${name} needs ${formatMemory(diskBytes * scale)}, but ${os.tmpdir()} has ` +
      `${formatMemory(bavail * bsize)} free. Lower --scale, or point TMPDIR to a larger disk.`,
  );
}

module.exports = { makeFolder };
