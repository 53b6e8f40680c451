const { gzipSync } = require('node:zlib');
const { $decode } = require('steamduct/core');
const { run, outcome, cut, latin1, utf16le, utf16be } = require('./helpers');

function decode(bytes, ...args) {
  const [whole, single] = [[bytes], cut(bytes, [1])].map((chunks) => {
    const { rows, error } = outcome(chunks, $decode(...args));
    return { text: rows.join(''), error };
  });
  expect(single).toEqual(whole);
  return whole;
}

const TEXT = 'id;Grüße\r\n東京 😀 \ufffd\n';

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16LE with a mark', utf16le(`\ufeff${TEXT}`)],
  ['UTF-16BE with a mark', utf16be(`\ufeff${TEXT}`)],
  ['UTF-16LE without a mark', utf16le(TEXT)],
  ['UTF-16BE without a mark', utf16be(TEXT)],
])('reads %s without being told', (_, bytes) => {
  expect(decode(bytes)).toEqual({ text: TEXT });
});

test('a mark overrules the encoding, except one that stands for the bytes themselves', () => {
  const bytes = Buffer.from('\ufeffé');
  expect(decode(bytes, 'windows-1252').text).toBe('é');
  expect(decode(utf16be('\ufeffé'), 'utf-16').text).toBe('é');
  expect(decode(bytes, 'hex').text).toBe('efbbbfc3a9');
  expect(decode(bytes, 'binary').text).toBe('ï»¿Ã©');
});

test('removes the mark from strings, and only at the start', () => {
  expect(run(['', '\ufeffa', '\ufeffb'], $decode())).toEqual(['a', '\ufeffb']);
});

test('never sends half a character', () => {
  expect(run(['a\ud83d', '\ude00'], $decode())).toEqual(['a', '😀']);
});

test.each(['latin1', 'BINARY', 'hex', 'base64', 'base64url'])("%s has Node's meaning", (encoding) => {
  const bytes = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
  expect(decode(bytes, encoding)).toEqual({ text: bytes.toString(encoding) });
});

test.each([
  ['Windows-1252', [0x80, 0x93, 0xe9], '€“é'],
  ['iso-8859-15', [0xa4], '€'],
  ['shift_jis', [0x93, 0x8c, 0x8b, 0x9e], '東京'],
  ['gb18030', [0x94, 0x39, 0xfc, 0x36], '😀'],
  ['windows-949', [0x8c, 0x63, 0xb0, 0xa1], '똠가'],
  ['big5', [0x87, 0x40, 0x88, 0x62, 0x87, 0x45], '䏰\u00ca\u0304𧉧'],
  ['gb2312', [0xa2, 0xe3, 0x94, 0x39, 0xfc, 0x36], '€😀'],
  ['euc-jp', [0xc5, 0xec, 0x8e, 0xb1, 0x8f, 0xb0, 0xa1], '東ｱ丂'],
  ['sjis', [0x1a, 0x7f, 0x80, 0xb1, 0xf9, 0xfc], '\x1a\x7f\x80ｱ\ue757'],
  ['iso-2022-jp', [...latin1('a\x1b$BEl\x1b(J\\\x1b(I1\x1b(B\\')], 'a東¥ｱ\\'],
  ['ibm866', [0x1a, 0x1c, 0x80], '\x1a\x1cА'],
  ['koi8-u', [0xae, 0xa4], 'ўє'],
  ['windows-1255', [0xca], '\u05ba'],
  ['iso-8859-16', [0xaa], 'Ș'],
  ['x-user-defined', [0x41, 0x80], 'A\uf780'],
  ['UCS2', [0x2f, 0x04], 'Я'],
  ['ucs-2', [0x2f, 0x04], 'Я'],
  ['utf16le', [0x2f, 0x04], 'Я'],
  ['UTF8', [0xc3, 0xa9], 'é'],
])('reads %s', (encoding, bytes, text) => {
  expect(decode(Buffer.from(bytes), encoding)).toEqual({ text });
});

test('bad bytes are an error that says where and what to set, after the text before them', () => {
  const { text, error } = decode(latin1('a\r\nb\rcaf\xe9 noir'));
  expect(text).toBe('a\r\nb\rcaf');
  expect(error).toMatchObject({ code: 'ERR_BAD_BYTES', line: 3 });
  expect(error.message).toMatch(/line 3 .*0xE9 at offset 8.*encoding: 'windows-1252'.*invalid: 'replace'/);
});

test.each([
  ['a character cut off by the end', latin1('ab\xe2\x82'), undefined],
  ['a high byte in ASCII', latin1('ab\x80'), 'ascii'],
  ['a lead byte at the end of EUC-JP', latin1('ab\x8f\xb0'), 'euc-jp'],
  ['a pair that Big5 lacks', latin1('ab\x81\xa1'), 'big5'],
  ['a byte that Thai lacks', latin1('ab\xdb'), 'windows-874'],
  ['half a kanji', latin1('ab\x1b$BE'), 'iso-2022-jp'],
  ['an odd byte in UTF-16', latin1('a\0b\0c'), 'utf-16le'],
  ['half a pair in UTF-16', utf16le('ab\udc00'), 'utf-16le'],
])('%s is refused, or replaced if asked', (_, bytes, encoding) => {
  expect(decode(bytes, encoding)).toMatchObject({ text: 'ab', error: { code: 'ERR_BAD_BYTES', line: 1 } });
  expect(decode(bytes, encoding, { invalid: 'replace' })).toEqual({ text: 'ab\ufffd' });
  expect(decode(bytes, { encoding, invalid: 'replace' })).toEqual({ text: 'ab\ufffd' });
});

test('windows-949 has each Hangul syllable once', () => {
  const pairs = [];
  for (let lead = 0x81; lead < 0xff; lead++)
    for (let last = 0x41; last < 0xff; last++) pairs.push(lead, last);
  const text = run([Buffer.from(pairs)], $decode('windows-949', { invalid: 'replace' })).join('');
  const syllables = text.match(/[가-힣]/g);
  expect([syllables.length, new Set(syllables).size]).toEqual([11172, 11172]);
});

test.each(['euc-kr', 'big5', 'shift_jis', 'euc-jp'])(
  'a cut character of %s leaves the comma after it',
  (encoding) => {
    const bytes = latin1('a\xe0,b');
    expect(decode(bytes, encoding, { invalid: 'replace' })).toEqual({ text: 'a\ufffd,b' });
    expect(decode(bytes, encoding).error.message).toContain('0xE0 at offset 1');
  },
);

test('replaces an unfinished character of four bytes', () => {
  expect(decode(latin1('a\xbf5a'), 'gb18030', { invalid: 'replace' })).toEqual({ text: 'a\ufffd5a' });
});

test('bad bytes in a code page of several bytes are found by line', () => {
  const { text, error } = decode(latin1('\x93\x8c\nb\x93\n'), 'shift_jis');
  expect([text, error.line]).toEqual(['東\nb', 2]);
});

test.each([
  ['Cyrillic UTF-16LE without a mark', utf16le('Имя,Город\n'), "encoding: 'utf-16le'"],
  ['Cyrillic UTF-16BE without a mark', utf16be('Имя\nЯн\n'), "encoding: 'utf-16be'"],
  ['Chinese UTF-16LE without a mark', utf16le('名前\n上\n'), "encoding: 'utf-16le'"],
  ['UTF-32', latin1('\xff\xfe\0\0a\0\0\0'), 'UTF-32'],
  ['UTF-32 without a mark', latin1('a\0\0\0b\0\0\0'), 'UTF-32'],
  ['gzip data', gzipSync('a,b\n'), 'createGunzip'],
  ['gzip data, with the hint', gzipSync('a,b\n'), "hint 'decompress'"],
  ['zstd data', latin1('\x28\xb5\x2f\xfd\x04X'), "hint 'decompress'"],
  ['bzip2 data', latin1('BZh91AY&SY\x01'), 'bzip2 -dc'],
  ['xz data', latin1('\xfd7zXZ\0\0'), 'xz -dc'],
  ['a workbook', latin1('PK\x03\x04\x14\0'), '.xlsx'],
])('refuses %s by name', (_, bytes, words) => {
  expect(decode(bytes).error).toMatchObject({
    code: 'ERR_BAD_BYTES',
    message: expect.stringContaining(words),
  });
});

test('zero bytes are text where they do not look like UTF-16, or where UTF-8 is named', () => {
  expect(decode(latin1('a\0bc\n')).text).toBe('a\0bc\n');
  expect(decode(latin1('\0\0\0\0\0\0log\n')).text).toBe('\0\0\0\0\0\0log\n');
  expect(decode(latin1('name\nAnn\0\nBo\n')).text).toBe('name\nAnn\0\nBo\n');
  expect(decode(latin1('a\0b\0'), 'utf-8').text).toBe('a\0b\0');
});

test('refuses wrong arguments at the call, and items that are no chunks', () => {
  expect(() => $decode('utf-9')).toThrow(/encoding must be .*windows-1252.*"utf-9"/);
  expect(() => $decode('constructor')).toThrow(/encoding must be/);
  expect(() => $decode('utf-8', { invalid: 'skip' })).toThrow(/'error', 'replace'/);
  expect(outcome([5], $decode()).error.code).toBe('ERR_BAD_ITEM');
});

test('gzip data is refused in a code page too', () => {
  const { error } = outcome([gzipSync('a,b\n')], $decode({ encoding: 'windows-1252' }));
  expect([error.code, error.message.includes("hint 'decompress'")]).toEqual(['ERR_BAD_BYTES', true]);
});
