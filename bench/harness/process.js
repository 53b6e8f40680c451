const { execFile } = require('node:child_process');
const { Failure } = require('./failure');

/** Runs a contender once in a fresh process and gives `{ ms, peak, digest }`. With no contender, makes the input. */
function inProcess(job, context, contender) {
  const args = [require.resolve('./child'), JSON.stringify({ file: job.file, context, contender })];
  return new Promise((resolve, reject) => {
    const child = execFile(process.execPath, args, (error, stdout, stderr) => {
      process.off('exit', stop);
      if (!error && stdout) return resolve(JSON.parse(stdout));
      const how = error ? `failed (${error.signal ?? error.code})` : 'stalled: its work never finished';
      reject(new Failure(`${job.name}: ${contender ?? 'making the input'} ${how}.\n${stderr}`.trimEnd()));
    });
    // Ahead of the folder's removal, or the child would go on writing into it.
    const stop = () => child.kill('SIGKILL');
    process.prependListener('exit', stop);
  });
}

module.exports = { inProcess };
