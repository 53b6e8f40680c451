// A program written against version 0.1.0 must compile and run on the build, unchanged.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const ts = require('typescript');
const surface = require('./surface');

jest.setTimeout(180_000);

const root = path.join(__dirname, '..', '..');
const folder = path.join(__dirname, 'program');
const parts = fs.readdirSync(folder).filter((name) => name !== 'tools.ts');
const textOf = (name) => fs.readFileSync(path.join(folder, name), 'utf8');
const node = (cwd, ...args) => spawnSync(process.execPath, args, { cwd, encoding: 'utf8', timeout: 170_000 });

let project;
let compiled;
beforeAll(() => {
  project = fs.mkdtempSync(path.join(os.tmpdir(), 'steamduct-'));
  fs.mkdirSync(path.join(project, 'node_modules'));
  fs.symlinkSync(root, path.join(project, 'node_modules', 'steamduct'), 'junction');
  const options =
    '--ignoreConfig --strict --skipLibCheck --module nodenext --target es2023 --lib es2023 --types node';
  const files = parts.map((name) => path.join(folder, name));
  const output = ['--rootDir', folder, '--outDir', project];
  compiled = node(root, require.resolve('typescript/bin/tsc'), ...options.split(' '), ...output, ...files);
});
afterAll(() => fs.rmSync(project, { recursive: true, force: true }));

test('the program compiles in strict mode', () => {
  expect(compiled).toMatchObject({ stdout: '', status: 0 });
});

test.each(parts)('%s runs to its end', (name) => {
  const { status, stdout, stderr } = node(project, name.replace(/ts$/, 'js'));
  expect({ status, stderr: status ? stderr : '' }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toMatch(/^done$/m);
});

test('the program uses every export, type, setting, hint and error code', () => {
  const prefixes = { steamduct: 'D', 'steamduct/core': 'C', 'steamduct/datom': 'M' };
  const wanted = [
    ...Object.entries(prefixes).flatMap(([entry, prefix]) =>
      [...surface.values[entry], ...surface.types[entry]].map((name) => `${prefix}.${name}`),
    ),
    ...surface.settings.map((name) => `${name}:`),
    ...[...surface.hints, ...surface.codes].map((text) => `'${text}'`),
  ];
  const used = new Set(parts.flatMap((name) => usesIn(textOf(name))));
  expect(wanted.filter((one) => !used.has(one))).toEqual([]);
});

function usesIn(text) {
  const uses = [];
  const visit = (node) => {
    if (ts.isPropertyAccessExpression(node) || ts.isQualifiedName(node) || ts.isStringLiteral(node)) {
      uses.push(node.getText());
    } else if (node.parent && ts.isObjectLiteralExpression(node.parent) && node.name) {
      uses.push(`${node.name.getText()}:`);
    }
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile('part.ts', text, ts.ScriptTarget.Latest, true));
  return uses;
}
