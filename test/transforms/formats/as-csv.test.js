const { $as_csv, NULL } = require('steamduct/core');
const { run, outcome } = require('./helpers');

const write = (rows, settings) => run(rows, $as_csv(settings));

test("sends the first object's keys and then a string for each row", () => {
  expect(write([{ a: 1, b: 2 }, { b: 4, a: 3 }, { b: 5 }])).toEqual(['a,b\n', '1,2\n', '3,4\n', ',5\n']);
  expect(write([['a', 'b'], [1]])).toEqual(['a,b\n', '1\n']);
  expect(write([])).toEqual([]);
});

test('a list of headers picks the columns, and is written on empty input too', () => {
  const headers = ['b', 'constructor'];
  expect(write([{ a: 1, b: 2 }, [3]], { headers })).toEqual(['b,constructor\n', '2,\n', '3,\n']);
  expect(write([], { headers })).toEqual(['b,constructor\n']);
});

test('headers: false keeps the columns in order without naming them', () => {
  expect(
    write(
      [
        { a: 1, b: 2 },
        { b: 4, a: 3 },
      ],
      { headers: false },
    ),
  ).toEqual(['1,2\n', '3,4\n']);
});

test('quotes where needed', () => {
  const rows = [['x', 'y'], ['a,b', 'say "hi"'], ['a\rb', 'c\n'], [' a', 'b;c'], ['']];
  expect(write(rows)).toEqual(['x,y\n', '"a,b","say ""hi"""\n', '"a\rb","c\n"\n', ' a,b;c\n', '""\n']);
});

test('quotes what would mislead a reader in the first line', () => {
  expect(write([['a;b', 'c']])).toEqual(['"a;b",c\n']);
  expect(write([['sep=', '']])).toEqual(['"sep=",\n']);
  expect(write([['1,5', 'x']], { delimiter: ';' })).toEqual(['1,5;x\n']);
});

test('writes the file that a European Excel opens', () => {
  const settings = { delimiter: ';', newline: '\r\n', bom: true };
  expect(write([{ a: '1,5', b: 'x;y' }], settings)).toEqual(['\ufeffa;b\r\n', '1,5;"x;y"\r\n']);
});

test.each([
  [null, ''],
  [undefined, ''],
  [NULL, ''],
  [0, '0'],
  [false, 'false'],
  [10n, '10'],
  [-Infinity, '-Infinity'],
  [new Date(0), '1970-01-01T00:00:00.000Z'],
  [{ a: NULL }, '"{""a"":null}"'],
  [[1, 2], '"[1,2]"'],
  [{ a: undefined }, '{}'],
  [new URL('file:///a'), 'file:///a'],
])('writes %p as %p', (value, cell) => {
  expect(write([['x', value]])).toEqual([`x,${cell}\n`]);
});

test.each(['=1+1', '+A1', '-2+3', '@SUM(A1)', '\tx', '-', '-1e'])('guards the formula %j', (text) => {
  expect(write([{ a: 1, b: text }])[1]).toBe(`1,'${text}\n`);
  expect(write([{ a: 1, b: text }], { escape_formulas: false })[1]).toBe(`1,${text}\n`);
});

test('guards names and quoted cells, but no plain number', () => {
  expect(write([{ '=a': '\rx' }])).toEqual(["'=a\n", '"\'\rx"\n']);
  expect(write([[-5, '-5', '+1.5e3', '-.5', '-1,5']], { delimiter: ';' })).toEqual([
    '-5;-5;+1.5e3;-.5;-1,5\n',
  ]);
});

test.each([
  ['another key', [{ a: 1 }, { a: 2, b: 3 }], 'ERR_BAD_ROW', /row 2 has the key "b".*headers/],
  ['more cells than names', [{ a: 1 }, [1, 2]], 'ERR_BAD_ROW', /row 2 has 2 cells/],
  ['an object after lists', [[1], { a: 1 }], 'ERR_BAD_ROW', /row 2 is an object/],
  ['a string', ['a,b'], 'ERR_BAD_ITEM', /row 1 must be a list/],
  ['null', [NULL], 'ERR_BAD_ITEM', /but is null/],
  ['a Map as a row', [new Map([['a', 1]])], 'ERR_BAD_ITEM', /Map/],
  ['a Set as a cell', [[new Set([1])]], 'ERR_BAD_ITEM', /Set/],
  ['a Map in a cell', [[{ a: [new Map([[1, 2]])] }]], 'ERR_BAD_ITEM', /row 1 .*JSON cannot hold.*Map/],
  ['an invalid date', [[new Date(NaN)]], 'ERR_BAD_ITEM', /Date/],
])('refuses %s', (_, rows, code, message) => {
  expect(outcome(rows, $as_csv()).error).toMatchObject({ code, message: expect.stringMatching(message) });
});

test.each([{ delimiter: '"' }, { newline: ';' }, { headers: [] }, { bom: 1 }, { eol: '\n' }])(
  'refuses %j at the call',
  (settings) => {
    expect(() => $as_csv(settings)).toThrow(Object.keys(settings)[0]);
  },
);
