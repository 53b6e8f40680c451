const { $parse_json_lines, $parse_json_list, $split } = require('steamduct/core');
const { latin1, utf16be, utf16le } = require('./helpers');

/** Opens a reader by hand, as a thread does that reads only some blocks of an input. */
function open(step) {
  const send = () => {};
  const hooks = step[Symbol.for('steamduct.plan')].open(send, { canWait: false });
  const feed = (chunk) => {
    hooks.item(chunk, send);
    while (hooks.more(send));
    return hooks.cursor?.rest();
  };
  return { feed, cursor: hooks.cursor };
}

test.each([
  ['utf-8', Buffer.from('é\n'), Buffer.from('😀\n')],
  ['utf-16le', utf16le('é\n'), utf16le('😀\n')],
  ['utf-16be', utf16be('é\n'), utf16be('😀\n')],
  ['gb18030', latin1('abc\n'), latin1('\x94\x39\xfc\x36\n')],
  ['euc-jp', latin1('a\n'), latin1('\x8f\xb0\xa1\n')],
])('a reader of %s is at rest only between two lines', (encoding, first, second) => {
  const { feed } = open($split({ encoding }));
  expect(feed(first)).toEqual({ line: 2, encoding });
  const rests = [...second].map((byte) => feed(Uint8Array.of(byte)));
  expect([rests.pop(), rests.filter(Boolean)]).toEqual([{ line: 3, encoding }, []]);
});

test('it is not at rest while the encoding is in doubt, and a list never is', () => {
  const { feed } = open($parse_json_lines());
  expect([feed(Buffer.from('1\n')), feed(Buffer.from('1\n'.repeat(600)))?.line]).toEqual([undefined, 602]);
  expect(open($parse_json_list()).feed('[1,\n')).toBeUndefined();
});

test('after a seek, errors count from the new line and byte', () => {
  const { feed, cursor } = open($split({ encoding: 'utf-8' }));
  feed(Buffer.from('a\r'));
  cursor.seek(50, 1000);
  expect(() => feed(latin1('\nb\xff.\n\n'))).toThrow(/line 51 .*offset 1002/);
});
