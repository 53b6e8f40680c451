const { execFile } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const manifest = require('../../package.json');

const root = path.join(__dirname, '..', '..');

/** Packs the package and unpacks it into a copy of ./project outside the checkout. Needs no network. */
async function install() {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'steamduct-')));
  const tarball = await pack(path.join(folder, 'packed'));
  const project = path.join(folder, 'project');
  const modules = path.join(project, 'node_modules');
  fs.cpSync(path.join(__dirname, 'project'), project, { recursive: true });
  fs.writeFileSync(path.join(project, 'package.json'), '{ "private": true }');
  fs.mkdirSync(path.join(modules, '@types'), { recursive: true });
  await succeed(execute('tar', ['-xzf', tarball], modules));
  fs.renameSync(path.join(modules, 'package'), path.join(modules, manifest.name));
  // Nothing else is linked, so that a package that is used but not declared is missed.
  for (const name of [...Object.keys(manifest.dependencies), '@types/node']) {
    fs.symlinkSync(path.join(root, 'node_modules', name), path.join(modules, name), 'junction');
  }
  const node = (...args) => execute(process.execPath, args, project);
  return {
    tarball,
    project,
    node,
    /** Runs the command of one of our development packages in the project. */
    tool: (name, command, ...args) => node(commandOf(name, command), ...args),
    remove: () => fs.rmSync(folder, { recursive: true, force: true }),
  };
}

/** Packs a copy without scripts: npm 10 runs `prepare` despite --ignore-scripts, and other tests use lib/. */
async function pack(folder) {
  for (const name of [...manifest.files, 'LICENSE', 'README.md'].filter((one) =>
    fs.existsSync(path.join(root, one)),
  )) {
    fs.cpSync(path.join(root, name), path.join(folder, name), { recursive: true });
  }
  fs.writeFileSync(path.join(folder, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
  await succeed(execute('npm', ['pack', '--ignore-scripts', '--offline', '--no-update-notifier'], folder));
  return path.join(folder, `${manifest.name}-${manifest.version}.tgz`);
}

function commandOf(name, command) {
  const folder = path.join(root, 'node_modules', name);
  const { bin } = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
  return path.join(folder, bin[command] ?? bin);
}

function execute(command, args, cwd) {
  const options = { cwd, timeout: 170_000, shell: command === 'npm' && process.platform === 'win32' };
  return new Promise((resolve) =>
    execFile(command, args, options, (error, stdout, stderr) =>
      resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    ),
  );
}

/** What a process has printed. Fails, showing that, unless it has succeeded. */
async function succeed(running) {
  const { status, stdout, stderr } = await running;
  if (status !== 0) throw new Error(`The process ended with ${status}:\n${stdout}${stderr}`);
  return { stdout, stderr };
}

module.exports = { install, succeed };
