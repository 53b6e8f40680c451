const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const ts = require('typescript');

const root = path.join(__dirname, '..', '..');

test('the compile-time tests pass against the built package', () => {
  const tsc = require.resolve('typescript/bin/tsc');
  const { stdout, status } = spawnSync(process.execPath, [tsc, '-p', __dirname, '--listFiles'], {
    encoding: 'utf8',
  });
  const lines = stdout.trim().split(/\r?\n/);
  const isFile = (line) => path.isAbsolute(line);
  expect(lines.filter((line) => !isFile(line)).join('\n')).toBe('');
  expect(status).toBe(0);
  const compiled = lines.map((file) => path.resolve(file));
  const tests = fs.readdirSync(__dirname).filter((name) => name.endsWith('.ts'));
  expect(compiled).toEqual(expect.arrayContaining(tests.map((name) => path.join(__dirname, name))));
  expect(compiled).toContain(path.join(root, require('../../package.json').types));
});

test('no declaration contains `any`', () => {
  const lib = path.join(root, 'lib');
  const names = fs.readdirSync(lib, { recursive: true }).filter((name) => name.endsWith('.d.ts'));
  expect(names).not.toEqual([]);
  expect(names.flatMap((name) => findAny(name, fs.readFileSync(path.join(lib, name), 'utf8')))).toEqual([]);
});

test('the search finds `any` in a type, and not in a comment or a text', () => {
  const text = "/** any */\ntype A = 'any';\nexport declare function f(list: Array<any>): A;";
  expect(findAny('a.d.ts', text)).toEqual(['a.d.ts:3']);
});

function findAny(name, text) {
  const file = ts.createSourceFile(name, text, ts.ScriptTarget.Latest);
  const places = [];
  const visit = (node) => {
    if (node.kind === ts.SyntaxKind.AnyKeyword) {
      places.push(`${name}:${file.getLineAndCharacterOfPosition(node.end).line + 1}`);
    }
    ts.forEachChild(node, visit);
  };
  visit(file);
  return places;
}
