const assert = require('node:assert');
const { $as_csv, $filter, $map, $parse_csv, $split_tsv, $tabulate } = require('steamduct/core');
const { run } = require('./helpers');

const TEXT = 'city,2024,note,2023\nEly,1,x,2\nRye,3,y,4\n';
const through = (...steps) => run([TEXT], ...steps).join('');

test("the file's order survives a filter and a copy, also without a header", () => {
  expect(through($parse_csv(), $as_csv())).toBe(TEXT);
  const copied = [$parse_csv(), $filter((row) => row.city === 'Rye'), $map((row) => ({ ...row }))];
  expect(through(...copied, $as_csv())).toBe('city,2024,note,2023\nRye,3,y,4\n');
  expect(through(...copied, $as_csv({ headers: false }))).toBe('Rye,3,y,4\n');
});

test.each([
  [(row) => ({ id: 1, ...row, sum: 2 }), 'id,city,2024,note,2023,sum'],
  [({ note: _note, ...rest }) => rest, 'city,2024,2023'],
  [(row) => ({ ...row, 2025: 0 }), 'city,2024,note,2023,2025'],
  [() => ({ other: 1, thing: 2, 2024: 3 }), '2024,other,thing'],
])('keys may be added and removed: %#', (change, header) => {
  expect(through($parse_csv(), $map(change), $as_csv()).split('\n')[0]).toBe(header);
});

test('so it is with columns and with $split_tsv', () => {
  const columns = { city: 'text', 2024: 'integer', 2023: 'integer' };
  expect(through($parse_csv({ columns }), $as_csv())).toBe('city,2024,2023\nEly,1,2\nRye,3,4\n');
  expect(through($split_tsv({ names: 'inline', splitter: ',' }), $as_csv())).toBe(TEXT);
});

test('two tables with the same names keep their own orders', () => {
  const texts = ['k,2,1\na,b,c\n', '1,k,2\na,b,c\n'];
  const tables = texts.map((text) => run([text], $parse_csv()));
  expect(tables.map((rows) => run(rows, $as_csv()).join(''))).toEqual(texts);
});

test('rows stay plain objects', () => {
  const [row] = run([TEXT], $parse_csv());
  const plain = { city: 'Ely', 2024: '1', note: 'x', 2023: '2' };
  expect(row).toStrictEqual(plain);
  assert.deepStrictEqual(row, plain);
});

test("a table on the terminal has the file's order too", () => {
  expect(through($parse_csv(), $tabulate())).toMatch(/city.*2024.*note.*2023/);
});
