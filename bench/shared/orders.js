// The table of the jobs on CSV, and the work on it.
const path = require('node:path');
const { output, seeded, writeLines } = require('./files');
const { duckdb, runProgram } = require('./program');

/** 41 MB. */
const ROWS = 700_000;
const input = (folder) => path.join(folder, 'orders.csv');

const CUSTOMERS = [
  'Ada Byron',
  'Grace Hopper',
  'Alan Turing',
  'Kurt Gödel',
  '"Knuth, Donald"',
  'John Backus',
];
const CITIES = ['London', 'New York', 'Zürich', 'Lisbon', 'Nairobi', 'Łódź', 'Toronto', 'Melbourne'];
const NOTES = [
  '',
  'paid',
  'paid by credit card',
  'sent by post',
  'on hold',
  'gift wrapped',
  '"a 12"" record"',
];

/** 59 bytes a row, with some quoted fields, doubled quotes, empty cells and letters beyond ASCII. */
function writeOrders(file, count, cities = CITIES) {
  const { below, pick } = seeded(4180);
  writeLines(file, 1 + count, (index) => {
    if (index === 0) return 'id,date,customer,city,amount,note';
    const date = `2024-${10 + below(3)}-${10 + below(20)}`;
    return [index, date, pick(CUSTOMERS), pick(cities), (below(1e7) / 100).toFixed(2), pick(NOTES)].join(',');
  });
}

/** From CSV to CSV, with the factories of either entry point. The filter keeps seven in eight. */
const rewriting = ({ $as_csv, $filter, $map, $parse_csv }) => [
  $parse_csv(),
  $filter((row) => row.city !== 'London'),
  $map((row) => ((row.customer += ' (EU)'), row)),
  $as_csv(),
];

/** The same in other programs, which are told that all cells are text. */
const rewriters = {
  miller({ folder }) {
    const verbs = ['filter', '$city != "London"', 'then', 'put', '$customer = $customer . " (EU)"'];
    return () =>
      runProgram('mlr', ['--csv', '--infer-none', ...verbs, input(folder)], { to: output(folder) });
  },
  duckdb: ({ folder }) =>
    duckdb(
      folder,
      `COPY (SELECT * REPLACE (customer || ' (EU)' AS customer)
        FROM read_csv('orders.csv', header = true, all_varchar = true) WHERE city <> 'London')
        TO 'output' (FORMAT csv, HEADER)`,
    ),
};

module.exports = { ROWS, input, rewriters, rewriting, writeOrders };
