// Builds the program of the threads of $parallel. It ships as a string, which a user's bundler takes along, as it
// would not a file that is only named by its path.
const fs = require('node:fs');
const path = require('node:path');
const { buildSync } = require('esbuild');

const root = path.join(__dirname, '..');
const { outputFiles } = buildSync({
  absWorkingDir: root,
  entryPoints: ['src/node/parallel/thread.ts'],
  bundle: true,
  write: false,
  platform: 'node',
  target: 'node20.19',
  packages: 'external',
  alias: { '#platform': './src/node/platform/node.ts' },
});
// Under --input-type=module the string runs as an ES module, which has no require.
const source = `((require) => {${outputFiles[0].text}})(process.getBuiltinModule ?? require);`;

const folder = path.join(root, 'lib/node/parallel');
fs.mkdirSync(folder, { recursive: true });
fs.writeFileSync(path.join(folder, 'source.js'), `module.exports = ${JSON.stringify(source)};\n`);
fs.writeFileSync(path.join(folder, 'no-source.js'), "module.exports = '';\n");
