const path = require('node:path');
const ts = require('typescript');
const { exports: entries } = require('../../package.json');
const { read, root } = require('./pages');

const { prose } = read(path.join(root, 'docs', 'reference.md'));
const declarations = Object.values(entries).flatMap(({ types }) => types ?? []);

// The declarations know the exported types as well as the values.
const program = ts.createProgram(
  declarations.map((file) => path.join(root, file)),
  { module: ts.ModuleKind.NodeNext, noLib: true, types: [] },
);
const checker = program.getTypeChecker();
const exportsOf = (file) =>
  checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path.join(root, file))));

test.each(declarations)('the reference names every export of %s', (file) => {
  const spans = [...prose.matchAll(/`([^`]+)`/g)];
  const named = new Set(spans.map(([, code]) => /^(?:new )?([\w$]*)/.exec(code)[1]));
  const names = exportsOf(file).map(({ name }) => name);
  expect(names).not.toEqual([]);
  expect(names.filter((name) => !named.has(name))).toEqual([]);
});

test('the reference has one row with cause and fix for each error code, and for no other', () => {
  const symbol = exportsOf(entries['.'].types).find(({ name }) => name === 'ErrorCode');
  const codes = checker.getDeclaredTypeOfSymbol(symbol).types.map(({ value }) => value);
  const rows = prose
    .slice(prose.indexOf('## Error codes'))
    .matchAll(/^\| `(\w+)` +\| \S[^|]*\| \S[^|]*\|$/gm);
  expect([...rows].map(([, code]) => code).sort()).toEqual(codes.sort());
});
