const js = require('@eslint/js');
const { defineConfig } = require('eslint/config');
const globals = require('globals');
const { builtinModules } = require('node:module');
const ts = require('typescript-eslint');

const impureGlobals = `Buffer process console fetch performance global globalThis queueMicrotask
  setTimeout setInterval setImmediate clearTimeout clearInterval clearImmediate`.split(/\s+/);

/** Keeps a folder free of Node, timers and I/O, and of the imports that `forbidden` matches. */
const pure = (folder, forbidden, message) => ({
  files: [`src/${folder}/**/*.ts`],
  rules: {
    'no-restricted-globals': ['error', ...impureGlobals.map((name) => ({ name, message: 'Keep it pure.' }))],
    'no-restricted-imports': [
      'error',
      { paths: builtinModules, patterns: [{ regex: '^(node:|#)' }, { regex: forbidden, message }] },
    ],
    '@typescript-eslint/no-require-imports': [
      'error',
      { allow: folder === 'transforms' ? ['^string-width$', '^iconv-lite$'] : [] },
    ],
  },
});

module.exports = defineConfig(
  { ignores: ['lib', 'coverage', 'src/node/transforms/lifted.ts'] },
  js.configs.recommended,
  { files: ['**/*.js'], languageOptions: { sourceType: 'commonjs', globals: globals.node } },
  { files: ['**/*.mjs'], languageOptions: { globals: globals.node } },
  { files: ['test/**/*.js'], languageOptions: { globals: globals.jest } },
  // A function's arity has a meaning here, so a parameter may be declared only to be counted.
  { rules: { 'no-unused-vars': ['error', { argsIgnorePattern: '^_' }] } },
  {
    files: ['**/*.ts'],
    extends: [ts.configs.recommended],
    rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }] },
  },
  { files: ['src/node/platform/*.ts'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  pure('core', '^[^.]|/(node|transforms)(/|$)', 'src/core imports nothing outside itself.'),
  pure('transforms', '/node(/|$)', 'src/transforms may import src/core, but not src/node.'),
);
