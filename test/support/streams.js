const { spawn } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const D = require('steamduct');

const root = path.join(__dirname, '..', '..');

/** 0, 1, 2, … up to `count`, or for ever. */
function* numbers(count = Infinity) {
  for (let n = 0; n < count; n++) yield n;
}

/** A list of the first `count` numbers. */
const range = (count) => [...numbers(count)];

/** A source of these values. */
const from = (values) => D.new_stream({ values });

/** All items of a stream, read by `for await`. */
async function collect(stream) {
  const items = [];
  for await (const item of stream) items.push(item);
  return items;
}

/** What a promise rejects with. Fails if it resolves. */
const rejection = (promise) =>
  promise.then(
    () => Promise.reject(new Error('Expected a rejection.')),
    (error) => error,
  );

const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Waits until `test` gives something truthy. */
async function until(test) {
  for (const start = Date.now(); !test(); await sleep(2)) {
    if (Date.now() - start > 15_000) throw new Error(`Still not true: ${test}`);
  }
}

/** Waits until what `measure` gives has stayed the same for a while, and gives that. */
async function steady(measure) {
  let value = measure();
  for (let calm = 0; calm < 10; calm++) {
    await sleep(3);
    if (measure() !== value) [value, calm] = [measure(), 0];
  }
  return value;
}

/** Gives each test of a file a fresh folder. The result makes paths in it. */
function useFolder() {
  let folder;
  beforeEach(() => {
    folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'steamduct-')));
  });
  afterEach(() => fs.rmSync(folder, { recursive: true, force: true }));
  return (...names) => path.join(folder, ...names);
}

/** The files under a folder that this process has open. Needs /proc. */
function openFiles(folder) {
  const targetOf = (fd) => {
    try {
      return fs.readlinkSync(`/proc/self/fd/${fd}`);
    } catch {
      return ''; // The descriptor of the listing itself.
    }
  };
  return fs
    .readdirSync('/proc/self/fd')
    .map(targetOf)
    .filter((target) => target.startsWith(folder));
}

/** Runs `node` with these arguments in the checkout. */
function runNode(args, { input = '' } = {}) {
  const child = spawn(process.execPath, args, { cwd: root, timeout: 25_000 });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  }
  child.stdin.on('error', () => {}).end(input);
  return new Promise((resolve) => child.on('close', (status) => resolve({ ...output, status })));
}

/** Runs a function in a process of its own, on the build. It gets the library and `args`, and sees nothing else. */
const runScript = (script, ...args) =>
  runNode(['-e', `(${script})(require('steamduct'), ...${JSON.stringify(args)})`]);

module.exports = {
  collect,
  from,
  numbers,
  openFiles,
  range,
  rejection,
  root,
  runNode,
  runScript,
  sleep,
  steady,
  until,
  useFolder,
};
