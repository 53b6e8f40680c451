const { $as_tsv, $split_tsv, NULL } = require('steamduct/core');
const { run, outcome, rowsOf, utf16le } = require('./helpers');

describe('$split_tsv', () => {
  const split = (content, settings) => rowsOf(content, $split_tsv(settings));

  test('trims the fields and keeps an empty first one', () => {
    expect(split(' a \t"b"\r\n\tc\rd\t')).toEqual([
      ['a', '"b"'],
      ['', 'c'],
      ['d', ''],
    ]);
  });

  test('skips empty lines and lines of empty fields, unless asked', () => {
    expect(split('a\n\n \t \nb')).toEqual([['a'], ['b']]);
    expect(split('a\n\n \t \n# no\nb', { empty: true })).toEqual([['a'], [''], ['', ''], ['b']]);
  });

  test.each([
    [undefined, '#'],
    ['//', '//'],
    [/[;%]/g, '%'],
    [(text) => text.startsWith('REM'), 'REM'],
  ])('drops the comments that %p marks', (comments, mark) => {
    const content = `${mark} one\n \t${mark} two\na\tb${mark}\t ${mark} three\tc\n`;
    expect(split(content, { comments })).toEqual([['a', `b${mark}`]]);
  });

  test('takes errors, colours and tags for values', () => {
    expect(split('#N/A\t#DIV/0!\tx\n#00f\t#tag\t#\t# note\n#old\trow\n#add')).toEqual([
      ['#N/A', '#DIV/0!', 'x'],
      ['#00f', '#tag', '#'],
    ]);
    expect(split('#1\t#2\t#note', { names: ['a', 'b'] })).toEqual([]);
    expect(split('1\t#2\t#note', { names: ['a', 'b'] })).toEqual([{ a: '1', b: '#2' }]);
  });

  test('has no comments if told so', () => {
    expect(split('#a\t#b', { comments: false })).toEqual([['#a', '#b']]);
  });

  test('makes objects, with field-N for unnamed columns', () => {
    expect(split('1\t2\t3\t4\n5\n6\t7\t8\t\t', { names: ['a', null, 'c'] })).toEqual([
      { a: '1', 'field-1': '2', c: '3', 'field-3': '4' },
      { a: '5', 'field-1': '', c: '' },
      { a: '6', 'field-1': '7', c: '8' },
    ]);
  });

  test('takes the names from the first row', () => {
    const [row] = split(utf16le('\ufeff# stock\n\n__proto__\ta\ta\t# names\n1\t2\t3'), {
      names: 'inline',
      empty: true,
    });
    expect(Object.entries(row)).toEqual([
      ['__proto__', '1'],
      ['a', '2'],
      ['a-2', '3'],
    ]);
  });

  test.each([',', ';'])('does not take a table saved with %j for one column', (mark) => {
    const content = `a${mark}b\n1${mark}2\n`;
    const { error } = outcome([content], $split_tsv({ names: 'inline' }));
    expect(error).toMatchObject({ code: 'ERR_AMBIGUOUS_DELIMITER', line: 2 });
    expect(error.message).toContain(`splitter: '${mark}'`);
    expect(split(content, { names: 'inline', splitter: '\t' })).toEqual([{ [`a${mark}b`]: `1${mark}2` }]);
  });

  test('splits at another string or a pattern', () => {
    expect(split('a | b', { splitter: '|' })).toEqual([['a', 'b']]);
    expect(split('a b\t\t\tc', { splitter: /\t+/ })).toEqual([['a b', 'c']]);
  });

  test('reverses escapes only if asked', () => {
    const content = String.raw`a\tb\\n\r\n\x`;
    expect(split(content)).toEqual([[content]]);
    expect(split(content, { unescape: true })).toEqual([['a\tb\\n\r\n\\x']]);
  });

  test('takes lines only if told so', () => {
    expect(run(['a\tb', '', 'c'], $split_tsv({ lines: true, empty: true }))).toEqual([
      ['a', 'b'],
      [''],
      ['c'],
    ]);
    expect(outcome(['a\tb', 'c'], $split_tsv()).error.code).toBe('ERR_NO_LINE_END');
  });

  test.each([{ names: 'first' }, { comments: '' }, { splitter: 9 }, { empty: 'yes' }, { trim: true }])(
    'refuses %j at the call',
    (settings) => {
      expect(() => $split_tsv(settings)).toThrow(Object.keys(settings)[0]);
    },
  );
});

describe('$as_tsv', () => {
  test('writes the names, if any, and then each row', () => {
    expect(run([[1, 2], { b: 4, a: 3 }], $as_tsv('a', 'b'))).toEqual(['a\tb\n', '1\t2\n', '3\t4\n']);
    expect(run([], $as_tsv('a'))).toEqual(['a\n']);
    expect(run([[0, null, NULL, new Date(0)]], $as_tsv())).toEqual(['0\t\t\t1970-01-01T00:00:00.000Z\n']);
  });

  test('escapes backslash, tab, CR and LF', () => {
    expect(run([['a\\b\tc\r\n']], $as_tsv())).toEqual(['a\\\\b\\tc\\r\\n\n']);
  });

  test('escapes a # only where it would start a comment', () => {
    const rows = [
      ['#00f', '#tag'],
      ['#tag', '# one'],
    ];
    expect(run(rows, $as_tsv())).toEqual(['#00f\t#tag\n', '\\#tag\t\\# one\n']);
    for (const comments of ['#', false]) expect(run(rows, $as_tsv(), $split_tsv({ comments }))).toEqual(rows);
  });

  test('guards formulas unless told not to', () => {
    expect(run([['=A1', '-5', '\tx']], $as_tsv())).toEqual(["'=A1\t-5\t'\\tx\n"]);
    expect(run([['=A1']], $as_tsv({ escape_formulas: false }))).toEqual(['=A1\n']);
  });

  test('stringify replaces the format of cells, but cannot break the table', () => {
    expect(run([['a\tb', NULL]], $as_tsv('x', { stringify: JSON.stringify }))).toEqual([
      'x\n',
      '"a\\tb"\tnull\n',
    ]);
    expect(run([['a\tb']], $as_tsv({ stringify: String }))).toEqual(['a\\tb\n']);
  });

  test('refuses wrong arguments and items', () => {
    expect(() => $as_tsv(1)).toThrow(/each name must be a string/);
    expect(() => $as_tsv({ stringify: 'json' })).toThrow(/stringify must be a function/);
    expect(outcome([{ a: 1 }], $as_tsv()).error.message).toMatch(/Name the fields/);
    expect(outcome(['a'], $as_tsv()).error.code).toBe('ERR_BAD_ITEM');
  });
});
