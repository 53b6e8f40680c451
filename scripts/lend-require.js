// An esbuild plugin that lets the build run inside a user's ESM bundle. There Node's modules cannot be required, by
// us or by the packages that we load, unless a global `require` exists. So each of our loads lends one for as long
// as it takes. Where the module has a `require` of its own, as in Node and jest, nothing is touched.

const LENDER = `module.exports = (isBundled, load) => {
  const builtIn = isBundled && !('require' in globalThis) && globalThis.process?.getBuiltinModule;
  if (!builtIn) return load();
  globalThis.require = builtIn;
  try {
    return load();
  } finally {
    delete globalThis.require;
  }
};`;

/** What makes a package load the parts that it would otherwise require later. */
const WARM_UPS = { 'iconv-lite': `loaded.encodingExists?.('utf8');` };

const loaderOf = (name) => `module.exports = require('lender')(IS_BUNDLED, () => {
  const loaded = require('${name}');${WARM_UPS[name] ?? ''}
  return loaded;
});`;

/** Goes before the code of each file. Node gives a module its `filename`, and a bundler does not. */
const banner = `'use strict';\nconst IS_BUNDLED = !('filename' in module);`;

const plugin = {
  name: 'lend-require',
  setup(build) {
    build.onResolve({ filter: /^[^.#/]/ }, ({ path, namespace, kind }) => {
      if (kind === 'entry-point') return undefined;
      if (path !== 'lender' && namespace === 'lent') return { path, external: true };
      return { path, namespace: 'lent' };
    });
    build.onLoad({ filter: /./, namespace: 'lent' }, ({ path }) => ({
      contents: path === 'lender' ? LENDER : loaderOf(path),
    }));
  },
};

module.exports = { banner, plugin };
