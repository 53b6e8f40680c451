const { $parse_csv } = require('steamduct/core');
const { outcome, cut } = require('./helpers');

/** All that `$parse_csv` tells of a file, having checked that byte by byte it is the same. */
function reading(content, settings) {
  const [whole, bytewise] = [[Infinity], [1]].map((sizes) => {
    const [warnings, tables] = [[], []];
    const step = $parse_csv({
      on_warning: ({ kind, line, message }) => warnings.push({ kind, line, message }),
      on_table: (table) => tables.push(table),
      ...settings,
    });
    return { ...outcome(cut(Buffer.from(content), sizes), step), warnings, tables };
  });
  expect(bytewise).toEqual(whole);
  return { ...whole, doubts: whole.warnings.map(({ kind, line }) => `${kind} ${line}`) };
}

/** The names and then the rows' values, of a file that must be read without an error and with just these doubts. */
function gridOf(content, settings, ...doubts) {
  const { rows, error, tables, doubts: told } = reading(content, settings);
  expect([error, told]).toEqual([undefined, doubts]);
  const [{ names }] = tables;
  return [names, ...rows.map((row) => (Array.isArray(row) ? row : names.map((name) => row[name])))].map(
    (cells) => cells.join('¦'),
  );
}

module.exports = { reading, gridOf };
