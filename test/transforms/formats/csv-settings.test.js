const { execFileSync } = require('node:child_process');
const { join } = require('node:path');
const { $as_csv, $as_tsv, $parse_csv, $split_tsv } = require('steamduct/core');
const { run, utf16le } = require('./helpers');
const { reading, gridOf } = require('./tables');

const lists = (content, settings) => reading(content, { headers: false, ...settings }).rows;

describe('quotes', () => {
  test('may follow spaces', () => {
    const content = 'who, where, note\nAnn, "1 Hill Rd, Ely", x\nBob,\t"a\nb" , "say ""hi"""\n';
    expect(gridOf(content)).toEqual(['who¦where¦note', 'Ann¦1 Hill Rd, Ely¦ x', 'Bob¦a\nb¦say "hi"']);
  });

  test('after a space are text in running text and as ditto marks', () => {
    expect(lists('1, "Big" Joe\n2, "\n3, "\n4, "open\n5,x')).toEqual([
      ['1', ' "Big" Joe'],
      ['2', ' "'],
      ['3', ' "'],
      ['4', ' "open'],
      ['5', 'x'],
    ]);
  });

  test('after a space must be closed if they hold the delimiter', () => {
    expect(reading('a, b, c\nAnn, "1 Hill Rd, Ely\n').error).toMatchObject({
      code: 'ERR_UNCLOSED_QUOTE',
      line: 2,
    });
  });

  test('are single ones if the first line says so', () => {
    const content = "'name', 'note'\n'Ann', 'a, b'\n";
    expect(gridOf(content)).toEqual(['name¦note', 'Ann¦a, b']);
    expect(reading(content).tables[0].quote).toBe("'");
    expect(lists("'a','b'\n", { quote: true })).toEqual([["'a'", "'b'"]]);
  });
});

describe('escape', () => {
  const content = String.raw`n,text${'\n'}1,"say \"hi\", ok"${'\n'}2,a\,b${'\n'}3,"C:\dir\\"${'\n'}4,"a""b"`;

  test('is named where backslashes stand before quotes', () => {
    expect(reading(content).error.message).toMatch(/line 2 .*backslashes.*escape: '\\\\'/);
  });

  test('makes text of a quote, a delimiter or itself', () => {
    const rows = ['1¦say "hi", ok', '2¦a,b', '3¦C:\\dir\\', '4¦a"b'];
    expect(gridOf(content, { escape: '\\' })).toEqual(['n¦text', ...rows]);
  });
});

describe('on_table', () => {
  test('is told what was found, before the first row', () => {
    const seen = [];
    const content = utf16le('\ufeffPrices\n\nitem;2024\ntea;1\n');
    run([content], $parse_csv({ on_table: (table) => seen.push(table) }), (row, _send) => seen.push(row));
    expect(seen).toEqual([
      { delimiter: ';', quote: '"', encoding: 'utf-16le', skipped: 2, names: ['item', '2024'] },
      { item: 'tea', 2024: '1' },
    ]);
  });

  test.each([
    ['', {}, []],
    ['a,b', {}, ['a', 'b']],
    ['', { headers: ['x'] }, ['x']],
    ['1,2\n3,4', { headers: false }, []],
  ])('is called once for %j with %j', (content, settings, names) => {
    expect(reading(content, settings).tables).toMatchObject([{ names, skipped: 0 }]);
  });
});

describe('a doubt', () => {
  test.each([
    ['a,b,c\nx,2,3\ny,5\nz\n', 'short_rows 3', { short_rows: 'pad' }],
    ['a,b,c\nx,2,\ny,,5,\n', 'uneven_rows 3', { short_rows: 'pad' }],
    ['1.5,20\n2.5,30\n', 'header 1', { headers: true }],
    ['7,Ann,2024-01-05\n8,Bob,2024-02-01\n9,Cy,2024-03-01\n', 'header 1', { headers: ['n', 'name', 'day'] }],
    ['5,7', 'header 1', { headers: false }],
    ['day,speed\n,km/h\n2024-01-01,20\n2024-01-02,30\n', 'second_header 2', { header_rows: 2 }],
    ['a,b\na,b\nx,y\n', 'second_header 2', { header_rows: 1 }],
    [`a,b\n${'x,y\n'.repeat(9)}a,b\nx,y\n`, 'second_header 11', { header_rows: 1 }],
    ['name age\nAnn 3\nBob 4\n', 'delimiter 2', { delimiter: ' ' }],
    ['user:home\nann:/a\n', 'delimiter 2', { delimiter: ',' }],
    ["id,name\n1,'Ann'\n2,'Bob'\n", 'quote 2', { quote: "'" }],
    ['Staff\nDoe, Jane\nRoe, Rick\n', 'header 2', { skip: 1 }],
    ['Staff,,\nwho,where,what\nAnn,Ely,cook\n', 'header 2', { skip: 1 }],
  ])('about %j is told once, until a setting settles it', (content, doubt, settings) => {
    const { doubts, warnings, error } = reading(content);
    expect([doubts, error]).toEqual([[doubt], undefined]);
    expect(warnings[0].message).toMatch(
      new RegExp(`line ${warnings[0].line}\\b.*${Object.keys(settings)[0]}`),
    );
    expect(reading(content, settings).doubts).toEqual([]);
  });

  test.each([
    'city,2024,2023\nEly,1,2\nRye,3,4\n',
    'week,1,2,3\nEly,5,6,9\nRye,3,4,1\n',
    '0,1\n5,6\n7,8\n',
    'full name\nAnn Lee\nBob Ray\n',
    'time\n12:30\n13:45\n',
    'a,b,c\nx,n/a,1\ny,2,3\nz,4,5\n',
  ])('does not arise about %j', (content) => expect(reading(content).doubts).toEqual([]));
});

test("short_rows: 'error' makes bad rows of them, lists too", () => {
  for (const headers of [true, false]) {
    const { error } = reading('a,b\n1,2\n3\n', { headers, short_rows: 'error' });
    expect(error).toMatchObject({ code: 'ERR_BAD_ROW', line: 3, raw: '3' });
  }
  expect(lists('a,b\n1\n', { short_rows: 'pad', strict: true })[1]).toEqual(['1', '']);
});

test('skip_last drops the last rows, be they bad, and does not count empty ones', () => {
  const content = 'a,b\nx,2\ny,4\nTotal,6\n\n"Source": us, them, all\n,\n';
  expect(gridOf(content, { skip_last: 2 })).toEqual(['a¦b', 'x¦2', 'y¦4']);
  expect(gridOf(content, { skip_last: 9 })).toEqual(['a¦b']);
});

test.each(['//', /\/+/, (line) => line[0] === '/'])(
  'comments: %p drops lines, but none in quotes',
  (comments) => {
    const content = '// a,"b\nn;text\n//\n1;"x\n// y"\n// 2;z';
    expect(gridOf(content, { comments })).toEqual(['n¦text', '1¦x\n// y']);
  },
);

test('trim removes the white space outside quotes', () => {
  expect(lists(' a ,\tb\u00a0, " c " \n', { trim: true })).toEqual([['a', 'b', ' c ']]);
});

test("unescape_formulas undoes the writers' guard, and no more", () => {
  const rows = [{ '=a': '+44 20', b: "'tis", c: "'-5", d: '@x' }];
  expect(run(rows, $as_csv(), $parse_csv({ unescape_formulas: true }))).toEqual(rows);
  const reader = $split_tsv({ names: 'inline', unescape_formulas: true });
  expect(run(rows, $as_tsv(...Object.keys(rows[0])), reader)).toEqual(rows);
});

test('null stands for the default', () => {
  expect(gridOf('a,b\n1,2', { delimiter: null, columns: null, skip_last: null })).toEqual(['a¦b', '1¦2']);
  expect(
    run([[1, 2]], $as_csv(null), $parse_csv({ headers: false }), $as_tsv(null), $split_tsv(null)),
  ).toEqual([['1', '2']]);
});

test.each([
  { escape: '' },
  { escape: ',' },
  { short_rows: true },
  { header_rows: 0 },
  { header_rows: 2, headers: false },
  { skip_last: -1 },
  { comments: '' },
  { trim: 1 },
  { on_table: 'log' },
])('refuses %j at the call', (settings) => {
  expect(() => $parse_csv(settings)).toThrow(Object.keys(settings)[0]);
});

test('the rows after a quote that is never closed come in pieces, within a small heap', () => {
  const program = `const { pull, $drain, $parse_csv } = require('steamduct/core');
    function* chunks() {
      yield 'a,b,c\\n1,"open,x\\n';
      for (let n = 0; n < 100; n++) yield '12,34,56\\n'.repeat(10000);
    }
    let rows = 0;
    pull(chunks(), $parse_csv({ on_error: (error) => console.log(error.line) }), (row, send) => void rows++, $drain());
    console.log(rows);`;
  const options = { cwd: join(__dirname, '../../..'), encoding: 'utf8' };
  expect(execFileSync(process.execPath, ['--max-old-space-size=48', '-e', program], options)).toBe(
    '2\n1000000\n',
  );
});
