const fs = require('node:fs');
const path = require('node:path');
const esbuild = require('esbuild');
const { read } = require('../docs/pages');
const { install, succeed } = require('./install');
const names = require('./names');

jest.setTimeout(180_000);

let installed;
beforeAll(async () => {
  installed = await install();
});
afterAll(() => installed?.remove());

const printed = async (...args) => JSON.parse((await succeed(installed.node(...args))).stdout);

test('a CommonJS script uses all three entry points, and the packages that load on first use', async () => {
  expect(await printed('required.js')).toEqual({
    copy: 'B\nA\n',
    table: ['┌──┐', '│日│', '└──┘'],
    doubled: [2, 4],
    datom: { $key: '^n', $value: 1 },
  });
});

test('an ES module uses named imports of all three', async () => {
  expect(await printed('imported.mjs')).toEqual([{ $key: '^n', $value: 2 }]);
});

test.each(Object.keys(names))('%s gives just its names, the same to require and import', async (entry) => {
  const expected = names[entry];
  expect(await printed('exported.mjs', entry)).toEqual({
    required: expected,
    imported: expected,
    different: [],
  });
});

test('steamduct/datom and steamduct/core load nothing of the shell', async () => {
  const nothing = { loadsStreams: false, hasShellCode: false };
  expect(await printed('loaded.js', 'steamduct/datom')).toEqual(nothing);
  expect(await printed('loaded.js', 'steamduct/core')).toEqual(nothing);
  expect(await printed('loaded.js', 'steamduct')).toEqual({ loadsStreams: true, hasShellCode: true });
});

test('the later parts of the build load only when they are used', async () => {
  expect(await printed('parts.js')).toEqual([[], ['part-2.js'], ['part-2.js', 'part-3.js', 'part-4.js']]);
});

test("it works in a user's CommonJS jest run", async () => {
  const { stdout } = await succeed(installed.tool('jest', 'jest', '--json', '--no-cache', '--no-watchman'));
  expect(JSON.parse(stdout)).toMatchObject({ numTotalTests: 2, numPassedTests: 2 });
});

test.each([
  ['esm', 'bundle.mjs', false],
  ['esm', 'small.mjs', true],
  ['cjs', 'bundle.cjs', false],
])('bundled as %s into %s, all that loads on first use runs', async (format, name, minify) => {
  // Outside the project, so that the bundle can find no package.
  const outfile = path.join(installed.project, '..', name);
  const entryPoints = [path.join(installed.project, 'bundled.mjs')];
  const { warnings } = await esbuild.build({
    entryPoints,
    outfile,
    format,
    minify,
    bundle: true,
    platform: 'node',
    logLevel: 'silent',
  });
  expect(warnings).toEqual([]);
  const expected = await printed('bundled.mjs');
  expect(expected).toMatchObject({ copy: ['日本', 'A'], isOneInstance: true, hasGlobalRequire: false });
  expect(await printed(outfile)).toEqual(expected);
});

test('the links of the manual lead to files of the package', () => {
  const folder = path.join(installed.project, 'node_modules', 'steamduct');
  const pages = fs.readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.md'));
  const targets = pages.flatMap((page) =>
    [
      ...read(path.join(folder, page))
        .prose.replace(/`[^`]*`/g, '')
        .matchAll(/\]\(([^)#:\s]+)[)#]/g),
    ].map(([, link]) => path.join(path.dirname(page), link)),
  );
  expect(targets).toContain(path.join('examples', 'collatz.js'));
  expect(targets.filter((target) => !fs.existsSync(path.join(folder, target)))).toEqual([]);
});

test('an example runs where it is installed', async () => {
  const { stdout } = await succeed(installed.node('node_modules/steamduct/examples/html-document.js'));
  expect(stdout).toContain('</article>');
});

// With nodenext the declarations themselves are checked too, with nothing but @types/node beside them.
test.each([
  ['nodenext', ['--module', 'nodenext', 'typed.mts', 'typed.cts']],
  ['bundler', ['--module', 'esnext', '--moduleResolution', 'bundler', '--skipLibCheck', 'typed.mts']],
])('TypeScript finds its types with %s', async (_resolution, args) => {
  const options = '--strict --declaration --noEmit --target es2022 --lib es2022 --skipDefaultLibCheck'.split(
    ' ',
  );
  expect(await installed.tool('typescript', 'tsc', ...options, ...args)).toMatchObject({
    stdout: '',
    status: 0,
  });
});

test('publint finds no error and no warning', async () => {
  const result = await installed.tool('publint', 'publint', 'run', installed.tarball, '--strict');
  expect(result).toMatchObject({ status: 0, stdout: expect.stringContaining('Linting') });
});

test('@arethetypeswrong/cli finds no problem', async () => {
  const args = [installed.tarball, '--no-definitely-typed', '--no-color'];
  const { stdout } = await succeed(installed.tool('@arethetypeswrong/cli', 'attw', ...args));
  expect(stdout).toContain('No problems found');
});
