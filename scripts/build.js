// Builds lib/. TypeScript checks the source and writes the declarations. esbuild makes a few files of each
// entry point, because loading hundreds of small files would take five times as long.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { build } = require('esbuild');
const lendRequire = require('./lend-require');
const split = require('./split');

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

// One character beyond ASCII would make V8 keep the whole text in two bytes a character, and scan it more slowly.
const asAscii = (text) =>
  text.replace(/[\x80-\uffff]/g, (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`);

async function bundle({ plugins = [], head = '', foot = restoreNames, ...options }) {
  const { outputFiles } = await build({
    absWorkingDir: root,
    bundle: true,
    write: false,
    platform: 'node',
    target: 'node20.19',
    // The last also keeps packages and Node's modules outside.
    plugins: [...plugins, lendRequire.plugin],
    // Left to the user's Node or bundler, whose conditions pick the platform.
    external: ['#platform', '#thread'],
    banner: { js: `${lendRequire.banner}\n${head}` },
    footer: { js: foot },
    ...options,
  });
  fs.mkdirSync(path.dirname(options.outfile), { recursive: true });
  fs.writeFileSync(options.outfile, asAscii(outputFiles[0].text));
}

const parts = outputs.flatMap((file) =>
  split(path.join(root, file.replace(/^\.\/lib\/(.*)\.js$/, 'src/$1.ts')), path.join(root, file)),
);
Promise.all(parts.map(bundle)).catch(() => (process.exitCode = 1));

require('./build-thread');
