const fs = require('node:fs');
const { PassThrough } = require('node:stream');
const D = require('steamduct');
const { pull, $map, $drain } = require('steamduct/core');
const { new_datom } = require('steamduct/datom');

async function main() {
  await D.run(
    D.new_stream({ values: ['b', 'a'] }),
    D.$through((text, _encoding, callback) => callback(null, text.toUpperCase())),
    new PassThrough({ objectMode: true }),
    D.new_stream('write', 'lines', 'progress', { file: 'copy.txt' }),
  );
  const table = D.new_stream({ values: [['日']] }).pipe(D.$tabulate({ width: 2, headings: false, pad: 0 }));
  return {
    copy: fs.readFileSync('copy.txt', 'utf8'),
    table: await table.toArray(),
    doubled: await pull(
      [1, 2],
      $map((n) => n * 2),
      $drain({ sink: [] }),
    ),
    datom: new_datom('^n', 1),
  };
}

main().then((result) => console.log(JSON.stringify(result)));
