// Builds lib/. TypeScript checks the source and writes the declarations. esbuild makes one file of each entry point,
// because loading 200 small files would take five times as long.
const { spawnSync } = require('node:child_process');
const path = require('node:path');
const { build } = require('esbuild');
const lendRequire = require('./lend-require');

const root = path.join(__dirname, '..');
const { exports: entries, imports } = require('../package.json');

require('./lift');

const tsc = [require.resolve('typescript/bin/tsc'), '--emitDeclarationOnly'];
process.exitCode = spawnSync(process.execPath, tsc, { cwd: root, stdio: 'inherit' }).status ?? 1;

const outputs = [
  ...Object.values(entries).flatMap((entry) => entry.default ?? []),
  ...Object.values(imports['#platform']),
];
// In one file equal names get a number, but messages show an export's name. esbuild's own keepNames would slow
// every closure.
const restoreNames = `for (const [name, value] of Object.entries(module.exports)) {
  if (value?.name !== name && value?.name?.replace(/^_|\\d+$/g, '') === name) Object.defineProperty(value, 'name', { value: name });
}`;

build({
  absWorkingDir: root,
  entryPoints: outputs.map((file) => file.replace(/^\.\/lib\/(.*)\.js$/, 'src/$1.ts')),
  outbase: 'src',
  outdir: 'lib',
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  // It also keeps packages and Node's modules outside.
  plugins: [lendRequire.plugin],
  banner: { js: lendRequire.banner },
  // Left to the user's Node or bundler, whose conditions pick the platform.
  external: ['#platform', '#thread'],
  footer: { js: restoreNames },
}).catch(() => (process.exitCode = 1));

require('./build-thread');
