const { execFile } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { blocksOf, root } = require('./pages');

const samples = blocksOf(/^text file=/).map(({ info, body }) => [info.split('=')[1], body]);

/** Gives a test file a project that has the built package installed, inside one that has the development packages. */
function useProject() {
  let top;
  let project;
  beforeAll(() => {
    top = fs.mkdtempSync(path.join(os.tmpdir(), 'steamduct-docs-'));
    project = path.join(top, 'project');
    fs.mkdirSync(path.join(project, 'node_modules'), { recursive: true });
    fs.symlinkSync(path.join(root, 'node_modules'), path.join(top, 'node_modules'), 'junction');
    fs.symlinkSync(root, path.join(project, 'node_modules', 'steamduct'), 'junction');
  });
  afterAll(() => fs.rmSync(top, { recursive: true, force: true }));

  /** Makes a fresh folder that holds the manual's sample files and these. */
  function folderWith(files) {
    const folder = fs.mkdtempSync(path.join(project, 'block-'));
    for (const [name, content] of [...samples, ...files]) {
      fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
      fs.writeFileSync(path.join(folder, name), content);
    }
    return folder;
  }
  return { folderWith, runNode };
}

/** Runs `node` in a folder. `onOutput` is called when it first prints. */
function runNode(cwd, args, { env: variables, input, onOutput } = {}) {
  // Colours would change what console.log prints.
  const env = { ...process.env, FORCE_COLOR: undefined, ...variables };
  return new Promise((resolve) => {
    const done = (error, stdout, stderr) =>
      resolve({ status: error ? (error.signal ?? error.code) : 0, stdout, stderr });
    const child = execFile(process.execPath, args, { cwd, env, timeout: 80_000 }, done);
    if (onOutput) child.stdout.once('data', onOutput);
    child.stdin.end(input);
  });
}

module.exports = { useProject };
