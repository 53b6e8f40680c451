const { bundle, load } = require('./bundle');

const ENTRY = "module.exports = require('steamduct/core');";

test('a bundle for browsers leaves iconv-lite out', () => {
  const { inputs, warnings } = bundle(ENTRY);
  expect(warnings).toEqual([]);
  expect(inputs).toContain('lib/transforms/with-core.js');
  expect(inputs.filter((file) => /iconv-lite/.test(file) && !file.startsWith('(disabled)'))).toEqual([]);
});

test.each([
  ['big5', [0xa4, 0xa4, 0xa4, 0xe5], '中文'],
  ['shift_jis', [0x93, 0xfa, 0x96, 0x7b], '日本'],
  ['euc-jp', [0xc6, 0xfc, 0xcb, 0xdc], '日本'],
  ['euc-kr', [0xc7, 0xd1, 0xb1, 0xdb], '한글'],
])("it decodes %s with the page's TextDecoder", async (encoding, bytes, text) => {
  const { pull, $decode, $drain } = load(ENTRY);
  const decoded = async (list) =>
    pull(
      list.map((byte) => Uint8Array.of(byte)),
      $decode(encoding),
      $drain({ sink: [] }),
    );
  expect((await decoded(bytes)).join('')).toBe(text);
  await expect(decoded(bytes.slice(0, 3))).rejects.toMatchObject({ code: 'ERR_BAD_BYTES' });
});
