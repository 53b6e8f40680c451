const { reading, gridOf } = require('./tables');

describe('without a header, the delimiter is told from the marks in a cell', () => {
  test.each([
    ['1;a,b,c\n2;d,e,f\n3;g,h,i\n', ['1', 'a,b,c']],
    ['1,a;b;c\n2,d;e;f\n3,g;h;i\n', ['1', 'a;b;c']],
    ['2024-01-31|a,b\n2024-02-01|c,d\n', ['2024-01-31', 'a,b']],
    ['x\t{"a":1,"b":[p,q]}\ny\t{"a":2,"b":[r,s]}\n', ['x', '{"a":1,"b":[p,q]}']],
    ['x|[a,b,c]\ny|[d,e,f]\n', ['x', '[a,b,c]']],
    ['x,[a|b]\ny,[c|d]\n', ['x', '[a|b]']],
    ['1;2,a,b\n3;4,c,d\n', ['1;2', 'a', 'b']],
    ['[a,b]\n[c,d]\n', ['[a', 'b]']],
  ])('in %j', (content, first) => expect(reading(content, { headers: false }).rows[0]).toEqual(first));
});

test('quoted names with spaces between them make the space the delimiter', () => {
  expect(gridOf('"a" "b c"\n"x, y" 2\n')).toEqual(['a¦b c', 'x, y¦2']);
  expect(gridOf('"a" "b"\n"1" 5 "x"\n"2" 6 "y"\n')).toEqual(['field-0¦a¦b', '1¦5¦x', '2¦6¦y']);
  for (const settings of [{ strict: true }, { delimiter: ',' }])
    expect(reading('"a" "b"\n1 2\n', settings).error).toMatchObject({ code: 'ERR_BAD_ROW', line: 1 });
});

test.each(['Results,\n', ',Results\n', 'Results\n'])('%j is a title above the usual names', (title) => {
  expect(gridOf(`${title}name,home_city\nAnn,Ely\nBob,Rye\n`)).toEqual([
    'name¦home_city',
    'Ann¦Ely',
    'Bob¦Rye',
  ]);
});

test.each(['Field,\nname,Name\ncity,Home town\n', 'field,\nname,Name\nage,Age\n'])(
  'the usual names are rows in %j',
  (content) => expect(gridOf(content, {}, 'header 1')[1]).toBe('name¦Name'),
);

test('lists without quotes are not taken for row names', () => {
  expect(reading('id,list\n1,[1,2]\n2,[3,4]\n').error).toMatchObject({ code: 'ERR_BAD_ROW', line: 2 });
});

test.each([
  ['id,name,city\n1,Ann,Ely\n2"Doe, Jane",Rye\n', 'quote 3', { quote: true }],
  ['a,b,c\nx"8"" wide, tall","y\nz"\n', 'quote 2', { strict: true }],
  ["id,name\n1,Ann\n2,'Bob Ray'\n", 'quote 3', { quote: "'" }],
  ['id name\n1 "Ann Lee"\n2 Bob\n', 'delimiter 2', { delimiter: ' ' }],
  ['a,b;;\n1,x;;\n2,y;;\n', 'delimiter 2', { delimiter: ',' }],
  ['a，b\n1，2\n', 'delimiter 2', { delimiter: '，' }],
  ['Trial 3\n1,5\n2,5\n3,5\n', 'delimiter 2', { delimiter: ';' }],
  ['1,5\n1,5\n2,6\n1,5\n', 'header 1', { headers: true }],
])('%j is in doubt, until a setting settles it', (content, doubt, settings) => {
  const { doubts, error, warnings } = reading(content);
  expect([doubts, error]).toEqual([[doubt], undefined]);
  expect(warnings[0].message).toMatch(doubt.split(' ')[0]);
  expect(reading(content, settings).doubts).toEqual([]);
});

test.each([
  'price\n1,5\n2,25\n3,75\n4,5\n',
  'a,b,c\n3" nail,5",6"\n"x",7",8\n',
  'a,b\nsay "x",5"\n',
  ',0\na,1.5\nb,2.5\n',
  'a,b\nx,n.a.\ny,2\nz,3\n',
  'a,b\nx,#DIV/0!\ny,2\nz,3\n',
])('%j is in no doubt', (content) => {
  const { doubts, error } = reading(content);
  expect([doubts, error]).toEqual([[], undefined]);
});

test.each([
  ['"id","name","note"\n"1",Ann","a, b"\n', ['quote 2']],
  ['"id","name"\n1","Ann"\n', ['quote 2']],
  ['"id","name"\n"1",Ann"\n', ['quote 2']],
  ['id,size,note\n1,12","a, b"\n', []],
  ['+----+------+\n| id | name |\n+----+------+\n|  1 | Ann  |\n|  2 | Bob  |\n', ['delimiter 2']],
])('%j gives the doubts %j', (content, doubts) => expect(reading(content).doubts).toEqual(doubts));
