// Prints what comes along with an entry point.
const fs = require('node:fs');
const Module = require('node:module');

const requested = [];
const { require: original } = Module.prototype;
Module.prototype.require = function (name) {
  requested.push(name);
  return original.call(this, name);
};
require(process.argv[2]);

const files = Object.keys(require.cache).filter((file) => file !== __filename);
console.log(
  JSON.stringify({
    loadsStreams: requested.some((name) => /^(node:|readable-)?stream$/.test(name)),
    hasShellCode: files.some((file) => fs.readFileSync(file, 'utf8').includes('ObjectMode')),
  }),
);
