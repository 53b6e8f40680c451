// Prints which later parts of the build are loaded: at first, after a plain job on files, and with a parser.
const path = require('node:path');
const D = require('steamduct');

const parts = () =>
  Object.keys(require.cache)
    .map((file) => path.basename(file))
    .filter((name) => name.startsWith('part-'));

async function main() {
  const atFirst = parts();
  await D.run(
    D.new_stream('lines', { file: __filename }),
    D.$filter(Boolean),
    D.new_stream('write', 'lines', { file: 'parts.txt' }),
  );
  const afterFiles = parts();
  await D.run(['a\n1\n'], D.$parse_csv());
  console.log(JSON.stringify([atFirst, afterFiles, parts()]));
}

main();
