const { $parse_csv } = require('steamduct/core');
const { read, rowsOf, latin1, utf16le, utf16be } = require('./helpers');

const parse = (content, settings) => rowsOf(content, $parse_csv(settings));

const TABLE = [
  ['name', 'price', 'note'],
  ['Müller', '1,5', 'a|b'],
  ['Zoë', '20,25', ''],
];
const ROWS = [
  { name: 'Müller', price: '1,5', note: 'a|b' },
  { name: 'Zoë', price: '20,25', note: '' },
];

describe.each([',', ';', '\t', '|'])('a table saved with %j', (delimiter) => {
  const line = (cells) =>
    cells.map((cell) => (cell.includes(delimiter) ? `"${cell}"` : cell)).join(delimiter);
  const table = TABLE.map(line).join('\r\n');
  const pad = delimiter.repeat(2);

  test.each([
    ['nothing', ''],
    ['a byte-order mark', '\ufeff'],
    ['a sep line', `\ufeffsep=${delimiter}\r\n`],
    ['a quoted sep line', `"sep=${delimiter}"\n`],
    ['empty rows', `\n${pad}\r\n \t\n`],
    ['a title', 'Prices\n'],
    ['a padded title', `Prices${pad}\n${pad}\n`],
    ['a quoted title', `"Prices, net; 2024 | draft"${pad}\n`],
    ['a title of two lines', 'Prices\nas of 2024-01-31\n\n'],
  ])('is read below %s', (_, above) => {
    expect(parse(above + table)).toEqual(ROWS);
  });

  test('is read in any encoding', () => {
    for (const bytes of [utf16le(`\ufeff${table}`), utf16be(`\ufeff${table}`), utf16le(table)]) {
      expect(parse(bytes)).toEqual(ROWS);
    }
    expect(parse(latin1(table), { encoding: 'windows-1252' })).toEqual(ROWS);
    expect(read(latin1(table), $parse_csv()).error).toMatchObject({ code: 'ERR_BAD_BYTES', line: 2 });
  });

  test('is read with every cell quoted', () => {
    expect(parse(TABLE.map((cells) => `"${cells.join(`"${delimiter}"`)}"\n`).join(''))).toEqual(ROWS);
  });

  test('is read below any lines that are skipped outright', () => {
    expect(parse(`"Open, quote\r\n\r\nfrom,to;x\r${table}`, { skip: 3 })).toEqual(ROWS);
  });
});

test.each([
  ['decimal commas', '1,5;2,5\n3,5;4,5\n', ['1,5', '2,5']],
  ['one row of decimal commas', 'a;1,5;2,5;3,5', ['a', '1,5', '2,5', '3,5']],
  ['a comma in a name', 'item;price, net\ntea;1,5\nrum;2,5\n', ['item', 'price, net']],
  ['prose in every row', 'Doe, Jane\t1\nRoe, Rick\t2\n', ['Doe, Jane', '1']],
  ['lists in a cell', 'id,tags\n1,a;b;c\n2,d;e;f\n', ['id', 'tags']],
  ['lists in a cell of short rows', 'id,tags,note\n1,a|b\n2,c|d\n', ['id', 'tags', 'note']],
  ['delimiters in quotes', '"a;b;c",d\n"e;f;g",h\n', ['a;b;c', 'd']],
  ['spaces after the commas', 'a, b\n1, 2\n3, x;y\n', ['a', ' b']],
  ['tabs at the ends of lines', 'a,b\t\n1,2\t\n', ['a', 'b\t']],
  ['tabs after the commas', 'a,\tb\n1,\t2\n', ['a', '\tb']],
  ['stray lines of tabs', '\t\n\t\na,b\n1,2\n', ['a', 'b']],
])('the delimiter is found despite %s', (_, content, first) => {
  expect(parse(content, { headers: false })[0]).toEqual(first);
});

test.each(['Sales, first quarter', 'Sales,2024', 'Sales, north\nBonn, 2024', 'Sales | 2024'])(
  'the title %j does not pass for the header',
  (title) => {
    expect(parse(`${title}\nitem;price\ntea;1,5\nrum;2\n`)).toEqual([
      { item: 'tea', price: '1,5' },
      { item: 'rum', price: '2' },
    ]);
  },
);

test.each([
  ['words', 'Ann\nBo', ['Ann', 'Bo']],
  ['many rows', 'x\n'.repeat(30), Array(30).fill('x')],
  ['decimal commas', '1,5\n2\n3,25', ['1,5', '2', '3,25']],
  ['a stray semicolon', 'a;b\nc\nd', ['a;b', 'c', 'd']],
  ['padded cells', 'Ann,,\nBo,,', ['Ann', 'Bo']],
])('one column of %s is no pile of titles', (_, rows, values) => {
  expect(parse(`name\n${rows}`).map(({ name }) => name)).toEqual(values);
});

test.each([
  ['name\nDoe, Jane\nAnn\nBo\n', 2],
  ['name\nAnn\nBo\nDoe, Jane\n', 4],
])('a stray comma in the one column of %j is an error, and no header', (content, line) => {
  expect(read(content, $parse_csv()).error).toMatchObject({ code: 'ERR_BAD_ROW', line });
});

test('skip: 0 says that there is no title', () => {
  expect(parse('a,\n1,2\n3,4', { skip: 0 })[0]).toEqual({ a: '1', 'field-1': '2' });
});

test('two delimiters that fit equally are an error, which the setting resolves', () => {
  const content = '\na,b;c\nd,e;f\n';
  const { rows, error } = read(content, $parse_csv());
  expect([rows, error.code, error.line]).toEqual([[], 'ERR_AMBIGUOUS_DELIMITER', 2]);
  expect(error.message).toMatch(/"," .* ";".*Set delimiter/);
  expect(parse(content, { delimiter: ';' })).toEqual([{ 'a,b': 'd,e', c: 'f' }]);
});

test('a sep line names any delimiter, yields to the setting and counts as a line', () => {
  expect(parse('sep=:\na:b\n1,2:3')).toEqual([{ a: '1,2', b: '3' }]);
  expect(parse('sep=;\na,b\n1,2', { delimiter: ',' })).toEqual([{ a: '1', b: '2' }]);
  expect(read('sep=;\r\na;b\r\n1;2;3', $parse_csv()).error.line).toBe(3);
});
