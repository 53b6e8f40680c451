// Prints the names that an entry point gives to `require` and to `import`.
import { createRequire } from 'node:module';

const [entry] = process.argv.slice(2);
const namespace = await import(entry);
const exported = createRequire(import.meta.url)(entry);
const addedByNode = ['default', '__esModule', 'module.exports'];

const required = Object.keys(exported).sort();
const imported = Object.keys(namespace).filter((name) => !addedByNode.includes(name));
const different = required.filter(
  (name) => exported[name] === undefined || exported[name] !== namespace[name],
);
console.log(JSON.stringify({ required, imported, different }));
