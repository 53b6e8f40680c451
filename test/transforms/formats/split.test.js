const { $split, $take } = require('steamduct/core');
const { run, outcome, read, rowsOf, latin1, utf16le } = require('./helpers');

describe.each([
  ['text', {}, (line) => line],
  ['bytes', { encoding: 'buffer' }, (line) => Buffer.from(line).toString()],
])('as %s', (_, base, toText) => {
  const split = (content, settings) =>
    rowsOf(content, $split({ ...base, ...settings }), (line, send) => send(toText(line)));

  test.each([
    ['', []],
    ['\n', ['']],
    ['a\n\nb\n', ['a', '', 'b']],
    ['a\n\nb', ['a', '', 'b']],
    ['a\r\nb\rc\n\r\r\nd\r', ['a', 'b', 'c', '', '', 'd']],
    ['a\u2028b\u0085c\vd\fe', ['a\u2028b\u0085c\vd\fe']],
  ])('%j', (content, lines) => {
    expect(split(content)).toEqual(lines);
  });

  test.each([
    ['\n', 'a\r\nb', ['a\r', 'b']],
    ['--', 'a---b----c-', ['a', '-b', '', 'c-']],
    ['aab', 'aaaab1aa', ['aa', '1aa']],
    ['😀', 'a😀b😀', ['a', 'b']],
    ['\0', 'a\0b\0', ['a', 'b']],
  ])('splits at exactly %j', (matcher, content, lines) => {
    expect(split(content, { matcher })).toEqual(lines);
  });

  test.each([undefined, '<br>'])('max_length counts a line without its end %j', (matcher) => {
    const content = ['abc', 'def', 'ghij', 'k'].join(matcher ?? '\r\n');
    const { rows, error } = read(content, $split({ ...base, matcher, max_length: 3 }), (line, send) =>
      send(toText(line)),
    );
    expect(rows).toEqual(['abc', 'def']);
    expect(error).toMatchObject({
      code: 'ERR_TOO_LONG',
      line: 3,
      message: expect.stringContaining('max_length'),
    });
  });

  test('sends no partial line when it is cut off', () => {
    const stopAtOnce = (line, send) => (send(toText(line)), send.end());
    expect(run(['a\nb', 'c\n'], $split(base), stopAtOnce)).toEqual(['a']);
  });

  test('takes strings and bytes in turn, and characters cut in two', () => {
    const chunks = ['a\ud83d', '\ude00', Buffer.from('b\nc'), 'd'];
    expect(run(chunks, $split(base)).map(toText)).toEqual(['a😀b', 'cd']);
  });
});

test('lines of bytes are not decoded, and survive a source that reuses its memory', () => {
  function* reusing() {
    const memory = latin1('\xff\xfe');
    yield memory;
    memory.write('b\n');
    yield memory;
  }
  expect(run(reusing(), $split({ encoding: 'buffer' })).map((line) => [...line])).toEqual([[255, 254, 98]]);
});

test('decodes before it splits', () => {
  expect(rowsOf(utf16le('\ufeff上\r\n下'), $split())).toEqual(['上', '下']);
  expect(rowsOf(latin1('\x80\n\xe9'), $split({ encoding: 'windows-1252' }))).toEqual(['€', 'é']);
});

test('the lines before bad bytes come out, and an early end leaves them unnoticed', () => {
  const bytes = latin1('a\nb\nc\xe9\n');
  expect(read(bytes, $split())).toMatchObject({
    rows: ['a', 'b'],
    error: { code: 'ERR_BAD_BYTES', line: 3 },
  });
  expect(read(bytes, $split(), $take(2))).toEqual({ rows: ['a', 'b'] });
});

test('a line goes out as soon as its end is there', () => {
  const seen = [];
  function* typing() {
    yield Buffer.from('y\r');
    seen.push('next');
  }
  run(typing(), $split(), (line, _send) => seen.push(line));
  expect(seen).toEqual(['y', 'next']);
});

test('refuses wrong settings at the call, and items that are no chunks', () => {
  expect(() => $split({ matcher: '' })).toThrow(/matcher must be/);
  expect(() => $split({ max_length: 0 })).toThrow(/max_length must be/);
  expect(() => $split({ splitter: ',' })).toThrow(/unknown setting 'splitter'.*'matcher'/);
  expect(outcome([{}], $split()).error.code).toBe('ERR_BAD_ITEM');
});
