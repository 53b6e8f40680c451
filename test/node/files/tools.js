const { execFileSync, spawn } = require('node:child_process');
const { root } = require('../../support/streams');

/** The arguments of `node` for a function that gets the library and `args`, and sees nothing else. */
const argumentsFor = (script, args) => [
  '-e',
  `(${script})(require('steamduct'), ...${JSON.stringify(args)})`,
];

/** Starts a function in a process of its own. `done` gives its output and how it ended. */
function startScript(script, args = [], options = {}) {
  return watched(spawn(process.execPath, argumentsFor(script, args), { cwd: root, ...LIMIT, ...options }));
}

/** Runs a command of bash, in which `"$@"` runs the function. */
function inShell(command, script, ...args) {
  const words = ['-c', command, 'bash', process.execPath, ...argumentsFor(script, args)];
  return watched(spawn('bash', words, { cwd: root, stdio: ['ignore', 'pipe', 'pipe'], ...LIMIT })).done;
}

const LIMIT = { timeout: 100_000, killSignal: 'SIGKILL' };

function watched(child) {
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name]?.setEncoding('utf8').on('data', (text) => (output[name] += text));
  const done = new Promise((resolve) =>
    child.on('close', (status, signal) => resolve({ ...output, status, signal })),
  );
  return { child, output, done };
}

/** Makes a FIFO, and gives its path. */
const fifo = (path) => (execFileSync('mkfifo', [path]), path);

/** A test that only root can run. For anyone else it is skipped, and says why. */
const testAsRoot = (name, body) =>
  process.getuid() === 0 ? test(name, body) : test.skip(`${name} (skipped: needs root)`, body);

module.exports = { fifo, inShell, startScript, testAsRoot };
