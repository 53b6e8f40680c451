// Filters the lines of a file and writes three copies: npm start [-- FILE]
const { mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const path = require('node:path');
const { $count, $filter, new_stream, run } = require('steamduct');

async function main([given, ...extra]) {
  if (extra.length > 0) throw new Error('Give one file: npm start -- FILE');
  // npm runs scripts in the package's folder, and tells in INIT_CWD where it was called.
  const file = path.resolve(process.env.INIT_CWD ?? '', given ?? path.join(__dirname, 'data', 'sample.txt'));
  const folder = mkdtempSync(path.join(tmpdir(), 'steamduct-'));
  const copies = [1, 2, 3].map((n) => path.join(folder, `copy-${n}.txt`));
  let read, kept;

  try {
    await run(
      new_stream('read', 'lines', { file })
        .pipe($count((count) => (read = count)))
        .pipe($filter((line) => !/^\s*(#|$)/.test(line)))
        .pipe($count((count) => (kept = count)))
        .pipe(new_stream('write', 'lines', { file: copies[0] }))
        .pipe(new_stream('write', 'lines', { file: copies[1] }))
        .pipe(new_stream('write', 'lines', { file: copies[2] })),
    );
  } catch (error) {
    rmSync(folder, { recursive: true });
    throw error;
  }

  console.log(`Read ${lines(read)} from ${file}`);
  console.log(`Dropped blank lines and # comments, which left ${lines(kept)}`);
  console.log(['Wrote three identical copies:', ...copies].join('\n  '));
}

const lines = (count) => `${count.toLocaleString('en-US')} line${count === 1 ? '' : 's'}`;

main(process.argv.slice(2)).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
