const { spawn } = require('node:child_process');
const fs = require('node:fs');

/** Runs another program, with its stdin and stdout on the files `from` and `to`. Without `to`, gives what it printed. */
function runProgram(command, args, { from, to, env, cwd } = {}) {
  const files = [from && fs.openSync(from, 'r'), to && fs.openSync(to, 'w')];
  const stdio = [files[0] ?? 'ignore', files[1] ?? 'pipe', 'inherit'];
  const child = spawn(command, args, { stdio, cwd, env: { ...process.env, ...env } });
  for (const fd of files) if (fd !== undefined) fs.closeSync(fd);
  let text = '';
  child.stdout?.setEncoding('utf8').on('data', (chunk) => (text += chunk));
  return new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status, signal) => {
      if (status === 0) resolve(text);
      else reject(new Error(`${command} ended with ${signal ?? status}.`));
    });
  });
}

/** Runs one statement in DuckDB, which finds the files by their names in `folder`. */
const duckdb = (folder, sql) => () => runProgram('duckdb', ['-bail', '-c', sql], { cwd: folder });

module.exports = { duckdb, runProgram };
