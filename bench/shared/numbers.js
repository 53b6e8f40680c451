// The work of the jobs on numbers. The ten functions are distinct, as in a real program: one function used
// ten times would let the compiler inline it everywhere.
const { scaled } = require('./size');

const COUNT = 3_000_000;

const maps = [
  (n) => n + 1,
  (n) => n * 3,
  (n) => n ^ 0x5555,
  (n) => n & 0xfffff,
  (n) => n + 7,
  (n) => n << 2,
  (n) => n - 5,
  (n) => n >> 1,
  (n) => n * 5,
  (n) => n + 11,
];

/** The input. */
function* numbers(scale) {
  const count = scaled(COUNT, scale);
  for (let n = 0; n < count; n++) yield n;
}

/** The output: `add(n)` adds to `sum`. */
function makeTotal() {
  const total = { sum: 0, add: (n) => void (total.sum += n) };
  return total;
}

module.exports = { COUNT, makeTotal, maps, numbers };
