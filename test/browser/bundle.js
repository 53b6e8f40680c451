const esbuild = require('esbuild');
const path = require('node:path');

const root = path.join(__dirname, '..', '..');

/** What a page lacks. The bundle gets these names as parameters without a value. */
const NODE_ONLY = ['process', 'Buffer', 'require', 'global', 'setImmediate', 'clearImmediate'];

/** Bundles a program as a user would: from the build, for a browser, with no polyfill. */
function bundle(contents, options) {
  const { outputFiles, metafile, warnings } = esbuild.buildSync({
    stdin: { contents, resolveDir: root },
    absWorkingDir: root,
    bundle: true,
    platform: 'browser',
    write: false,
    metafile: true,
    logLevel: 'silent',
    ...options,
  });
  return { code: outputFiles[0].text, inputs: Object.keys(metafile.inputs), warnings };
}

/** Runs a bundle in this process, out of sight of Node's globals, and gives what it exports. */
function load(contents, options) {
  const { code } = bundle(contents, { format: 'cjs', ...options });
  const module = { exports: {} };
  new Function('module', ...NODE_ONLY, code)(module);
  return module.exports;
}

/** The source as a browser gets it, and the streams that it stands on there. */
function loadSource() {
  const program = `module.exports = {
    D: require('./src/node/index.ts'),
    streams: require('readable-stream'),
  };`;
  return load(program, { alias: { '#platform': './src/node/platform/browser.ts' } });
}

module.exports = { bundle, load, loadSource };
