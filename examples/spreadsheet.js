// Cleans a spreadsheet's export of orders, routes them into two files and sums them up on screen.
// Rows that cannot be read go to a third file.
//
//   node examples/spreadsheet.js [ORDERS.csv] [OUTPUT-FOLDER]
const { mkdtempSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { $, $as_csv, $parse_csv, $select, $tabulate, new_stream, run } = require('steamduct');

const COLUMNS = ['order', 'customer', 'country', 'amount', 'note'];

async function main(
  input = join(__dirname, 'data', 'orders.csv'),
  folder = mkdtempSync(join(tmpdir(), 'orders-')),
) {
  const csvFile = (name, headers) =>
    new_stream({
      pipeline: [$as_csv({ headers }), new_stream('write', { file: join(folder, name) }, { mkdir: true })],
    });

  const rejects = csvFile('rejects.csv', ['reason', 'raw']);
  const totals = {
    domestic: { orders: 0, cents: 0 },
    abroad: { orders: 0, cents: 0 },
    rejected: { orders: 0 },
  };
  const reject = (reason, raw) => {
    totals.rejected.orders++;
    rejects.write({ reason, raw });
  };

  const orders = run(
    new_stream('read', { file: input }),
    // The byte-order mark, the title, the semicolons and the empty rows need no settings.
    $parse_csv({
      short_rows: 'pad',
      on_error: (error) => reject(`line ${error.line}: ${error.code}`, error.raw),
    }),
    $((row, send) => {
      const order = clean(row);
      if (order) send(order);
      else reject('no amount', Object.values(row).join(';'));
    }),
    $((order) => {
      const total = totals[marketOf(order)];
      total.orders++;
      total.cents += Math.round(order.amount * 100);
    }),
    $select((order) => ({ key: marketOf(order) }), {
      domestic: csvFile('domestic.csv', COLUMNS),
      abroad: csvFile('abroad.csv', COLUMNS),
    }),
  );
  await Promise.all([orders.finally(() => rejects.end()), run(rejects)]);

  const summary = Object.entries(totals).map(([market, { orders, cents }]) => ({
    market,
    orders,
    amount: cents === undefined ? '' : (cents / 100).toFixed(2),
  }));
  await run(
    new_stream({ values: summary }),
    $tabulate({ alignments: ['left', 'right', 'right'] }),
    $((line) => console.log(line)),
  );
  console.log(`The three files are in ${folder}`);
}

/** The order in a row, if it has an amount such as 1.250,00. Cells are strings as typed, so this is our job. */
function clean({ Order = '', Customer = '', Country = '', Amount = '', Note = '' }) {
  if (!/^-?(\d+|\d{1,3}(\.\d{3})+)(,\d\d?)?$/.test(Amount.trim())) return undefined;
  const amount = Number(Amount.replaceAll('.', '').replace(',', '.')).toFixed(2);
  return {
    order: Order.trim(),
    customer: Customer.trim(),
    country: Country.trim().toUpperCase(),
    amount,
    note: Note,
  };
}

function marketOf(order) {
  return order.country === 'DE' ? 'domestic' : 'abroad';
}

main(...process.argv.slice(2)).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
