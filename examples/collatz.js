// Collatz sequences in a circular pipeline: node examples/collatz.js [NUMBER...]
// Each number leaves the loop stamped, and its successor, which has no stamp, goes round again.
const core = require('steamduct/core');
const D = require('steamduct');
const { is_stamped, new_datom, stamp } = require('steamduct/datom');

const starts = process.argv.length > 2 ? process.argv.slice(2) : ['6', '7'];
const number = (n) => new_datom('^number', n);

/** A step for the numbers that leave this remainder when halved. 1 has no successor. */
const $follow = (remainder, successor) =>
  core.$on_datom('^number', (d, send) => {
    if (d.$value % 2n !== remainder) return send(d);
    send(stamp(d));
    if (d.$value !== 1n) send(number(successor(d.$value)));
  });

/** The loop, as a step or as a stream. Inside it stand steps of the engine either way. */
const $collatz = ({ $recycle }) =>
  $recycle(
    (d) => !is_stamped(d),
    $follow(0n, (n) => n / 2n),
    $follow(1n, (n) => 3n * n + 1n),
  );

const print = (label, datoms) => console.log(`${label}: ${datoms.map((d) => d.$value).join(' ')}`);

async function main() {
  const bad = starts.find((start) => !/^[1-9]\d*$/.test(start));
  if (bad !== undefined) throw new Error(`'${bad}' is not a whole number of 1 or more.`);

  for (const start of starts.map(BigInt)) {
    print('pull', await core.pull([number(start)], $collatz(core), core.$drain({ sink: [] })));

    await D.run(
      D.new_stream({ values: [number(start)] })
        .pipe($collatz(D))
        .pipe(D.$collect())
        .pipe(D.$((datoms) => print('pipe', datoms))),
    );
  }
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
