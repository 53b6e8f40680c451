// Splits an entry point into parts, since Node takes longer to load a file the more it holds, used or not. Code that
// only the functions of doors.js reach goes into a later part, which is loaded when one of them is first called.
// Each module lands in just one part, so its state exists once. A part hands the next all that the later ones use.
const fs = require('node:fs');
const path = require('node:path');
const { transformSync } = require('esbuild');
const levels = require('./doors');

const resolve = (from, name) =>
  [`${name}.ts`, `${name}/index.ts`].map((end) => path.join(path.dirname(from), end)).find(fs.existsSync);

const known = new Map();

/** What a file takes from other files at run time. `names` is undefined where it takes all. */
function importsOf(file) {
  if (!known.has(file)) {
    const { code } = transformSync(fs.readFileSync(file, 'utf8'), { loader: 'ts', format: 'esm' });
    if (/^let (\w+)\b[^]*^export \{[^}]*\b\1\b/m.test(code)) throw new Error(`${file} exports a variable.`);
    const found = [...code.matchAll(/^(?:import|export) (?:\{([^}]*)\}|\*(?: as \S+)?) from "(\..*)";$/gm)];
    const namesIn = (list) => list?.split(',').map((one) => one.trim().split(' ')[0]);
    known.set(
      file,
      found.map(([, list, name]) => ({ file: resolve(file, name), names: namesIn(list) })),
    );
  }
  return known.get(file);
}

function reach(start, isFollowed) {
  const files = new Set([start]);
  for (const file of files) for (const next of importsOf(file)) if (isFollowed(next)) files.add(next.file);
  return files;
}

/** What the files of one part take from the other, by file and by name. Each gets an alias that is unique. */
function crossings(files, isOther) {
  const taken = new Map();
  let count = 0;
  for (const { file, names } of [...files].flatMap(importsOf).filter((one) => isOther(one.file))) {
    if (!names)
      throw new Error(`Import from ${file} by name: it is loaded apart from a file that imports it.`);
    if (!taken.has(file)) taken.set(file, new Map());
    for (const name of names) if (!taken.get(file).has(name)) taken.get(file).set(name, `${name}_${count++}`);
  }
  return taken;
}

const lines = (taken, write) =>
  [...taken]
    .flatMap(([file, names]) => [...names].map(([name, alias]) => write(name, alias, JSON.stringify(file))))
    .join('\n');

/** A plugin that gives a made-up text for some modules. */
const standIns = (texts) => ({
  name: 'stand-ins',
  setup(build) {
    build.onResolve({ filter: /^\.\/part-\d\.js$/ }, () => ({ external: true }));
    build.onResolve({ filter: /^split:/ }, ({ path }) => ({ path, namespace: 'split' }));
    build.onLoad({ filter: /^split:|\.ts$/ }, ({ path: file }) =>
      texts.has(file)
        ? { contents: texts.get(file), loader: 'ts', resolveDir: path.resolve(file, '..') }
        : undefined,
    );
  },
});

/** The files of each part. */
function partsOf(entry) {
  const placed = new Set();
  const parts = [...levels, []].map((_level, index) => {
    const shut = levels.slice(index).flat();
    const files = reach(entry, ({ names }) => !names?.every((name) => shut.includes(name)));
    return [...files].filter((file) => !placed.has(file) && placed.add(file));
  });
  return parts.filter((files) => files.length > 0);
}

/** What crosses the border before a part: the doors that are called, and what is shared with the parts from there on. */
function borderAt(parts, index) {
  const [before, after] = [parts.slice(0, index).flat(), parts.slice(index).flat()];
  return {
    called: crossings(before, (file) => after.includes(file)),
    shared: crossings(after, (file) => before.includes(file)),
  };
}

/** The options of esbuild for each part of an entry point. */
module.exports = function split(entry, outfile) {
  const parts = partsOf(entry);
  return parts.map((_files, index) => {
    const [above, below] = [borderAt(parts, index), borderAt(parts, index + 1)];
    const each = (taken, head, write) => [...taken].map((one) => [one[0], head + lines([one], write)]);
    const start = index === 0 ? entry : 'split:start';
    const exported =
      index === 0
        ? fs.readFileSync(entry, 'utf8')
        : lines(above.called, (name, alias, file) => `export { ${name} as ${alias} } from ${file};`);
    const link = `import { slot } from 'split:slot';
      ${lines(below.shared, (name, alias, file) => `import { ${name} as ${alias} } from ${file};`)}
      let next;
      slot.load = () => (next ??= require('./part-${index + 2}.js')({ ${lines(below.shared, (_name, alias) => `${alias},`)} }));`;
    const texts = new Map([
      // The link comes last, so that it leaves the order of the other modules as it is.
      [start, index + 1 < parts.length ? `${exported}\nimport 'split:link';` : exported],
      ['split:slot', 'export const slot = {};'],
      ['split:link', link],
      ...each(above.shared, '', (name, alias) => `export const ${name} = SHARED.${alias};`),
      ...each(
        below.called,
        `import { slot } from 'split:slot';\n`,
        (name, alias) => `export function ${name}(...args) { return slot.load().${alias}(...args); }`,
      ),
    ]);
    const options = { entryPoints: [start], outfile, plugins: [standIns(texts)] };
    if (index === 0) return options;
    return {
      ...options,
      outfile: path.join(path.dirname(outfile), `part-${index + 1}.js`),
      // The brackets tell V8 that it is called at once. Without them it would read the whole text twice.
      head: 'module.exports = (function (SHARED, module = {}) {',
      foot: 'return module.exports;\n});',
    };
  });
};
