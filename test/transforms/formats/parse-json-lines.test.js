const { $parse_json_lines, $take } = require('steamduct/core');
const { run, outcome, read, rowsOf, utf16le } = require('./helpers');

test('gives a value for each line that is not blank', () => {
  const content = '\ufeff{"a":"\u2028"}\r\n\n \t\n0\rfalse\nnull\n""';
  const values = [{ a: '\u2028' }, 0, false, null, ''];
  expect(rowsOf(content, $parse_json_lines())).toEqual(values);
  expect(rowsOf(utf16le(content), $parse_json_lines())).toEqual(values);
});

test('reads files that were joined with their byte-order marks', () => {
  expect(rowsOf('\ufeff1\n\ufeff2\n', $parse_json_lines())).toEqual([1, 2]);
});

test('a bad line is an error with its number and text, after the values before it', () => {
  const { rows, error } = read('1\n\n {oops}\r\n2', $parse_json_lines());
  expect(rows).toEqual([1]);
  expect(error).toMatchObject({ code: 'ERR_BAD_JSON', line: 3, raw: ' {oops}' });
  expect(error.message).toMatch(/line 3.*on_error/);
});

test('on_error gets bad lines, the cut last one too', () => {
  const bad = [];
  const on_error = ({ line, raw }) => bad.push([line, raw]);
  expect(run(['1\nx\n2\n{"a":'], $parse_json_lines({ on_error }))).toEqual([1, 2]);
  expect(bad).toEqual([
    [2, 'x'],
    [4, '{"a":'],
  ]);
});

test('an early end leaves a bad line unnoticed', () => {
  expect(rowsOf('1\n2\nx\n', $parse_json_lines(), $take(2))).toEqual([1, 2]);
});

test('takes lines only if told so', () => {
  expect(run(['1', Buffer.from('2'), '3'], $parse_json_lines({ lines: true }))).toEqual([1, 2, 3]);
  expect(outcome(['1', '2'], $parse_json_lines())).toMatchObject({
    rows: [],
    error: { code: 'ERR_NO_LINE_END' },
  });
});
