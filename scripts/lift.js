// Writes src/node/transforms/lifted.ts, in which each pure transform becomes a factory of streams. TypeScript
// carries only one signature through a generic function, so the others are spelled out from the step's own.
const fs = require('node:fs');
const path = require('node:path');
const ts = require('typescript');

const src = path.join(__dirname, '..', 'src');
const target = path.join(src, 'node', 'transforms', 'lifted.ts');

/** The parsers that take `rejects` as streams, and the types of their settings, which gain that setting here. */
const REJECTING = {
  $parse_csv: 'ParseCsvSettings',
  $parse_json_lines: 'ParseJsonLinesSettings',
  $parse_json_list: 'ParseJsonListSettings',
};
const WIDENED = Object.values(REJECTING);

const parse = (file) =>
  ts.createSourceFile(file, fs.readFileSync(file, 'utf8'), ts.ScriptTarget.Latest, true);
const resolve = (from, name) =>
  [`${name}.ts`, `${name}/index.ts`].map((end) => path.join(path.dirname(from), end)).find(fs.existsSync);
const specifierOf = (file) =>
  path.relative(path.dirname(target), file).replaceAll(path.sep, '/').replace(/\.ts$/, '');

/** What a file passes on with `export … from`, each with the file that declares it. */
function exportsOf(file) {
  return parse(file)
    .statements.filter(ts.isExportDeclaration)
    .flatMap(({ moduleSpecifier, exportClause, isTypeOnly }) => {
      const from = moduleSpecifier && resolve(file, moduleSpecifier.text);
      if (!exportClause) return exportsOf(from);
      return exportClause.elements.map(({ name, propertyName = name, isTypeOnly: isType }) => {
        return { name: name.text, declared: propertyName.text, from, isType: isType || isTypeOnly };
      });
    });
}

/** The text of a node, with the types that it names reached from the generated file. */
function qualified(node) {
  const file = node.getSourceFile();
  if (ts.isIdentifier(node) && ts.isTypeReferenceNode(node.parent) && !WIDENED.includes(node.text)) {
    for (const statement of file.statements) {
      const imported = statement.importClause?.namedBindings?.elements?.find(
        (one) => one.name.text === node.text,
      );
      const from = imported && resolve(file.fileName, statement.moduleSpecifier.text);
      if (from) return `import('${specifierOf(from)}').${(imported.propertyName ?? node).text}`;
      if (statement.name?.text === node.text) return `import('${specifierOf(file.fileName)}').${node.text}`;
    }
  }
  let text = '';
  let at = node.getStart();
  node.forEachChild((child) => {
    text += file.text.slice(at, child.getStart()) + qualified(child);
    at = child.end;
  });
  return text + file.text.slice(at, node.end);
}

/** A value that a step makes may be null, which travels in a stream as `NULL`. */
function outputOf({ type, typeParameters = [] }) {
  const [input, output = input] = type.typeArguments;
  const isMade = (text) => text !== input.getText() && typeParameters.some(({ name }) => name.text === text);
  return (ts.isUnionTypeNode(output) ? output.types : [output])
    .map((one) =>
      isMade(one.getText().replace(/^NoInfer<(\w+)>$/, '$1')) ? `Item<${qualified(one)}>` : qualified(one),
    )
    .join(' | ');
}

function signatureOf(declaration) {
  const { typeParameters, parameters, type } = declaration;
  const written = parameters.map((one) =>
    one.initializer ? `${one.name.text}?: ${qualified(one.type)}` : qualified(one),
  );
  const generics = typeParameters ? `<${typeParameters.map(qualified).join(', ')}>` : '';
  return `${generics}(${written.join(', ')}): Stream<${qualified(type.typeArguments[0])}, ${outputOf(declaration)}>;`;
}

function liftedOf({ name, declared, from }, shellText) {
  if (name !== declared) return shellText.includes(` as ${name}`) ? '' : `export { ${declared} as ${name} };`;
  const declarations = parse(from).statements.filter(
    (one) => ts.isFunctionDeclaration(one) && one.name.text === name,
  );
  const shown = declarations.length > 1 ? declarations.slice(0, -1) : declarations;
  const doc =
    shown[0].jsDoc
      ?.at(-1)
      .getText()
      .replace(/\n \* @example[^]*?(?=\n \*\/)/, '') ?? '';
  const factory = `${name.replace(/[$_](\w)/g, (_all, letter) => letter.toUpperCase())}Factory`;
  // The shell may have a transform of its own under that name, or signatures of its own for it.
  if (new RegExp(`export (function|const) \\${name}\\b`).test(shellText)) return '';
  const type = new RegExp(`export (type|interface) ${factory}\\b`).test(shellText)
    ? `import('./signatures').${factory}`
    : (shown.length > 1 || name in REJECTING || outputOf(shown[0]).includes('Item<')) &&
      `{\n  ${shown.map(signatureOf).join('\n  ')}\n}`;
  return `${doc}\nexport const ${name} = ${name in REJECTING ? 'liftParser' : 'lift'}(steps.${name})${type ? ` as ${type}` : ''};`;
}

const shellText = fs
  .readdirSync(path.join(src, 'node'), { recursive: true })
  .map((name) => path.join(src, 'node', name))
  .filter((file) => file.endsWith('.ts') && file !== target)
  .map((file) => fs.readFileSync(file, 'utf8'))
  .join('\n');
const all = exportsOf(path.join(src, 'transforms', 'index.ts'));
const isOwnType = ({ name }) => new RegExp(`export (type|interface) ${name}\\b`).test(shellText);
const types = all
  .filter((one) => one.isType && !isOwnType(one) && !WIDENED.includes(one.name))
  .map(({ name }) => name);
const widened = Object.entries(REJECTING).map(
  ([name, type]) =>
    `/** The settings of \`${name}\`. */\nexport interface ${type} extends steps.${type}, RejectSettings {}`,
);

fs.writeFileSync(
  target,
  `// Made by scripts/lift.js from src/transforms. Do not edit.
import * as steps from '../../transforms';
import { liftParser } from '../parsers/lift-parser';
import type { RejectSettings } from '../parsers/rejects';
import type { Item, Stream } from '../shell';
import { lift } from '../steps/lift';

export type { ${types.join(', ')} } from '../../transforms';

${widened.join('\n\n')}

${all.flatMap((one) => (!one.isType && liftedOf(one, shellText)) || []).join('\n\n')}
`,
);
