const fs = require('node:fs');
const path = require('node:path');
const ts = require('typescript');

const src = path.join(__dirname, '..', '..', 'src');
const files = fs.readdirSync(src, { recursive: true }).filter((name) => name.endsWith('.ts'));
const imports = files.flatMap((file) => importsOf(file).map((target) => [file, target]));

test('no file imports itself, by way of other files or of types', () => {
  expect(imports.length).toBeGreaterThan(files.length);
  expect(findCycle(imports)).toBeUndefined();
});

test('no two folders of a layer import each other', () => {
  const folderOf = (file) => path.dirname(file).split(path.sep).slice(0, 2);
  const between = imports
    .map((pair) => pair.map(folderOf))
    .filter(([from, to]) => from.length === 2 && to.length === 2 && String(from) !== String(to))
    .map((pair) => pair.map((folder) => folder.join('/')));
  expect(between).toContainEqual(['node/kinds', 'node/files']);
  expect(findCycle(between)).toBeUndefined();
});

test('a cycle is found', () => {
  expect(findCycle(['ab', 'ad', 'bc', 'cb'])).toEqual(['a', 'b', 'c', 'b']);
});

function importsOf(file) {
  const { importedFiles } = ts.preProcessFile(fs.readFileSync(path.join(src, file), 'utf8'));
  return importedFiles
    .filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName }) => path.join(path.dirname(file), fileName))
    .map((base) => (files.includes(`${base}.ts`) ? `${base}.ts` : path.join(base, 'index.ts')));
}

function findCycle(edges) {
  const cleared = new Set();
  const visit = (node, way) => {
    if (way.includes(node)) return [...way, node];
    if (cleared.has(node)) return undefined;
    for (const [from, to] of edges) {
      const cycle = from === node && visit(to, [...way, node]);
      if (cycle) return cycle;
    }
    cleared.add(node);
  };
  return edges.map(([from]) => visit(from, [])).find(Boolean);
}
