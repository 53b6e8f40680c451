const { $parse_csv, $split, $take } = require('steamduct/core');
const { run, outcome, read, rowsOf, latin1 } = require('./helpers');

const parse = (content, settings) => rowsOf(content, $parse_csv(settings));
const lists = (content, settings) => parse(content, { headers: false, ...settings });
const refusal = (content, settings) => read(content, $parse_csv(settings)).error;

/** The rows and the bad rows, in the order in which they were reported. */
function sifted(content, settings) {
  const seen = [];
  const on_error = ({ code, line, raw }) => seen.push([code, line, raw]);
  run([content], $parse_csv({ ...settings, on_error }), (row, _send) => seen.push(row));
  return seen;
}

describe('headers', () => {
  test('name the fields, whose values stay as typed', () => {
    expect(parse('id,sum,ok\n007, 1.50 ,true')).toEqual([{ id: '007', sum: ' 1.50 ', ok: 'true' }]);
  });

  test('may be given or left out', () => {
    expect(parse('1,2\n3\n', { headers: ['a', 'b'] })).toEqual([
      { a: '1', b: '2' },
      { a: '3', b: '' },
    ]);
    expect(lists('Title\na,b\n1,2,3\n')).toEqual([['Title'], ['a', 'b'], ['1', '2', '3']]);
  });

  test.each(['', '\n\n', 'a,b', 'a,b\r\n', '\ufeff', 'Title\na,b\n'])('%j has no rows', (content) => {
    expect(parse(content)).toEqual([]);
  });

  test.each([
    [' a , b\t', ['a', 'b']],
    ['a,,c, ', ['a', 'field-1', 'c', 'field-3']],
    ['a,a,a-2,a', ['a', 'a-3', 'a-2', 'a-4']],
    [',field-0,b', ['field-0-2', 'field-0', 'b']],
    ['__proto__,constructor', ['__proto__', 'constructor']],
  ])('%j are the names %j', (header, names) => {
    const [row] = parse(`${header}\n${names.map((_, index) => index)}`);
    expect(Object.entries(row)).toEqual(names.map((name, index) => [name, `${index}`]));
    expect(Object.getPrototypeOf(row)).toBe(Object.prototype);
  });
});

describe('quotes', () => {
  test('keep delimiters, line ends and doubled quotes', () => {
    expect(lists('"a,b","c\r\nd\re","say ""hi""",""\n')).toEqual([['a,b', 'c\r\nd\re', 'say "hi"', '']]);
  });

  test('are text inside a bare cell', () => {
    expect(lists('3" nail,a"b"\n4" nail,c')).toEqual([
      ['3" nail', 'a"b"'],
      ['4" nail', 'c'],
    ]);
  });

  test('may be followed by spaces, turned off or changed', () => {
    expect(lists('"a" ,"b"  \n')).toEqual([['a', 'b']]);
    expect(lists('"a,b\n"c",d', { quote: false })).toEqual([
      ['"a', 'b'],
      ['"c"', 'd'],
    ]);
    expect(lists("'a,b','it''s'", { quote: "'" })).toEqual([['a,b', "it's"]]);
  });

  test.each([
    ['to the end', 'a,b\n"1\n2",x\n"3\n4","open\n5,6\n'],
    ['until a later cell', 'a,b\n"1\n2",x\n"3\n4","open\n5,"six"\n'],
  ])('left open %s are an error with the line where they opened', (_, content) => {
    const { rows, error } = read(content, $parse_csv());
    expect(rows).toEqual([{ a: '1\n2', b: 'x' }]);
    expect(error).toMatchObject({ code: 'ERR_UNCLOSED_QUOTE', line: 5, raw: '"3\n4","open' });
    expect(error.message).toMatch(/line 5 .*quote: false/);
  });

  test('with text after them are an error', () => {
    expect(refusal('a,b\n"3" nail,2')).toMatchObject({ code: 'ERR_BAD_ROW', line: 2, raw: '"3" nail,2' });
  });
});

describe('rows', () => {
  test('end in any way', () => {
    expect(lists('a,b\r\nc,d\re,f\ng,')).toEqual([
      ['a', 'b'],
      ['c', 'd'],
      ['e', 'f'],
      ['g', ''],
    ]);
  });

  test('are skipped when empty, above the header too', () => {
    expect(parse('\n,\n  \na,b\n\n"",""\n , \n1,2\n,\n')).toEqual([{ a: '1', b: '2' }]);
  });

  test('are padded, and lose surplus empty cells', () => {
    expect(parse('a,b\n1\n2,3,, \n')).toEqual([
      { a: '1', b: '' },
      { a: '2', b: '3' },
    ]);
  });

  test('with a surplus cell that has content are an error', () => {
    const error = refusal('a,b\r\n\r\n"x\r\ny",2\r\n1,2,,lost\r\n');
    expect(error).toMatchObject({ code: 'ERR_BAD_ROW', line: 5, raw: '1,2,,lost' });
    expect(error.message).toMatch(/line 5 has 4 cells.*"lost".*on_error/);
  });
});

describe('strict', () => {
  const strict = { strict: true };

  test('keeps names, rows of empty cells and a first row that looks like a title', () => {
    expect(parse(' a ,\n,\n\n1,2\n', strict)).toEqual([
      { ' a ': '', 'field-1': '' },
      { ' a ': '1', 'field-1': '2' },
    ]);
  });

  test.each([
    ['a short row', 'a,b\n1\n', {}],
    ['a surplus empty cell', 'a,b\n1,2,\n', {}],
    ['a title', 'Title\na;b\n1;2\n', {}],
    ['lists of unequal length', 'a,b\n1\n', { headers: false }],
    ['a space after a quote', 'a,b\n"1" ,2\n', {}],
  ])('refuses %s', (_, content, settings) => {
    expect(refusal(content, { ...strict, ...settings })).toMatchObject({ code: 'ERR_BAD_ROW', line: 2 });
  });
});

describe('on_error', () => {
  test('gets each bad row in its turn, and the run goes on', () => {
    expect(sifted('a,b\n1,2\n3,4,5\n"6"x,7\n8,9')).toEqual([
      { a: '1', b: '2' },
      ['ERR_BAD_ROW', 3, '3,4,5'],
      ['ERR_BAD_ROW', 4, '"6"x,7'],
      { a: '8', b: '9' },
    ]);
  });

  test('an open quote costs only its own line', () => {
    expect(sifted('a,b\n1,"x\r\n2,"y"\n3,"z\n6,7,8\n4,5')).toEqual([
      ['ERR_UNCLOSED_QUOTE', 2, '1,"x'],
      { a: '2', b: 'y' },
      ['ERR_UNCLOSED_QUOTE', 4, '3,"z'],
      ['ERR_BAD_ROW', 5, '6,7,8'],
      { a: '4', b: '5' },
    ]);
  });

  test('does not get a bad header, since a row of data would take its place', () => {
    expect(refusal('"a"x,b\n1,2\n3,4', { on_error() {} })).toMatchObject({ code: 'ERR_BAD_ROW', line: 1 });
  });

  test('ends the run by throwing', () => {
    const stop = new Error('enough');
    const on_error = () => {
      throw stop;
    };
    expect(() => run(['a,b\n1,2,3\n'], $parse_csv({ on_error }))).toThrow(stop);
  });
});

describe('an early end', () => {
  test.each([
    ['a bad row', 'a,b\n1,2\n3,4\n5,6\n7,8,9\n'],
    ['bad bytes', latin1('a,b\n1,2\n3,4\n5,6\n\xe9,8\n')],
    ['an open quote', 'a,b\n1,2\n3,4\n5,6\n7,"8'],
    ['a bad row below numbers only', '0,1\n1,2\n3,4\n5,6\n7,8,9\n'],
  ])('leaves %s unnoticed', (_, content) => {
    const on_error = jest.fn();
    expect(rowsOf(content, $parse_csv(), $take(3))).toHaveLength(3);
    expect(rowsOf(content, $parse_csv({ on_error }), $take(3))).toHaveLength(3);
    expect(on_error).not.toHaveBeenCalled();
  });
});

test('bad bytes are an error with their line, after the rows before them', () => {
  const { rows, error } = read(latin1('a\n1\n"2\n\xe9"\n'), $parse_csv());
  expect([rows, error.code, error.line]).toEqual([[{ a: '1' }], 'ERR_BAD_BYTES', 4]);
});

describe('lines', () => {
  test('takes what $split gives, quoted line ends too', () => {
    expect(rowsOf('a,b\r\n"1\r\n\r\n2",3', $split(), $parse_csv({ lines: true }))).toEqual([
      { a: '1\n\n2', b: '3' },
    ]);
  });

  test('is suggested for strings that have no line end', () => {
    const { rows, error } = outcome(['a,b', '1,2'], $parse_csv({ headers: false }));
    expect([rows, error.code]).toEqual([[], 'ERR_NO_LINE_END']);
    expect(error.message).toContain('lines: true');
    expect(run(['', 'a,b'], $parse_csv({ headers: false }))).toEqual([['a', 'b']]);
  });
});

test.each([
  [{ header: true }, /unknown setting 'header'.*'headers'/],
  [{ headers: 'yes' }, /headers must be/],
  [{ delimiter: '' }, /delimiter must be one character/],
  [{ delimiter: '"' }, /delimiter must be .* or the quote/],
  [{ quote: '\n' }, /quote.* must be one character/],
  [{ skip: -1 }, /skip must be/],
  [{ on_error: 'skip' }, /on_error must be a function/],
  [{ encoding: 'buffer' }, /encoding must be/],
])('refuses %j at the call', (settings, message) => {
  expect(() => $parse_csv(settings)).toThrow(message);
});

test('a cell may hold any number of doubled quotes', () => {
  expect(lists(`"${'a""'.repeat(20)}z",b`)).toEqual([[`${'a"'.repeat(20)}z`, 'b']]);
});
