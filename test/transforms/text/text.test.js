const fc = require('fast-check');
const C = require('steamduct/core');
const { gather, thrownBy, coded, spySource } = require('../../core/helpers');

describe.each([
  ['$as_text', (text) => text],
  ['$as_line', (text) => text.slice(0, -1)],
  ['$stringify', (text) => text],
  ['$as_json_line', (text) => text.slice(0, -1)],
  ['$as_json_list', (text) => text.slice(1, -1)],
])('the JSON of %s', (name, unwrap) => {
  const json = (item) => unwrap(gather([item], C[name]())[0]);
  const cycle = { list: [] };
  cycle.list.push(cycle);

  test('is that of JSON.stringify for all that JSON can hold', () => {
    fc.assert(
      fc.property(fc.jsonValue(), (value) => json([value]) === JSON.stringify([value])),
      { seed: 1 },
    );
    const shared = { date: new Date(0), bytes: Buffer.from('a'), own: { toJSON: () => 1 } };
    const deep = JSON.parse('['.repeat(100) + ']'.repeat(100));
    const item = [
      shared,
      { shared },
      shared,
      deep,
      new (class {
        a = 1;
      })(),
    ];
    expect(json(item)).toBe(JSON.stringify(item));
  });

  test.each([C.NULL, undefined])('has null for %p at any depth', (value) => {
    expect(json(value)).toBe('null');
    expect(json({ a: value, b: [{ c: value }, value] })).toBe('{"a":null,"b":[{"c":null},null]}');
    expect(json([{ toJSON: () => ({ a: value }) }])).toBe('[{"a":null}]');
  });

  test('tags other symbols', () => {
    expect(json(Symbol('x'))).toBe('{"~isa":"symbol","value":"x"}');
    expect(json({ a: Symbol() })).toBe('{"a":{"~isa":"symbol","value":""}}');
  });

  test('writes a bigint as its digits', () => {
    expect(json(-(2n ** 64n))).toBe('-18446744073709551616');
    expect(json({ a: [1n, '2', Object(3n)], b: { toJSON: () => 4n } })).toBe('{"a":[1,"2",3],"b":4}');
  });

  test('takes no string for a bigint', () => {
    const mark = '\0bigint';
    const written = JSON.stringify(mark);
    expect(json({ [mark]: mark, id: 1n })).toBe(`{${written}:${written},"id":1}`);
  });

  test.each([
    [function run() {}, 'the function run'],
    [{ a: [{ id() {} }] }, 'the function id (under the key "id")'],
    [cycle, 'a cycle'],
    [{ a: new Map([[1, 2]]) }, 'Map'],
    [[new Set([1])], 'Set'],
    [Promise.resolve(1), 'Promise'],
    [{ error: new TypeError('no') }, 'TypeError'],
  ])('refuses what would be lost (%#)', (item, text) => {
    const error = thrownBy(() => json(item));
    expect(error).toEqual(coded('ERR_BAD_ITEM', text));
    expect(error.message.startsWith(`${name}: `)).toBe(true);
  });
});

describe("a user's stringify", () => {
  test.each([
    ['$as_text', ['a', '<1>', '<null>']],
    ['$as_line', ['a\n', '<1>\n', '<null>\n']],
    ['$stringify', ['<a>', '<1>', '<null>']],
  ])('serves %s, and must give a string', (name, expected) => {
    expect(
      gather(
        ['a', 1, C.NULL],
        C[name]((item) => `<${item}>`),
      ),
    ).toEqual(expected);
    expect(thrownBy(() => gather([() => {}], C[name](JSON.stringify)))).toEqual(
      coded('ERR_BAD_ITEM', 'gave undefined'),
    );
  });
});

describe('$as_line', () => {
  test('gives a Buffer for a Buffer, and leaves the memory of the input alone', () => {
    const whole = Buffer.from([0xff, 0x00, 0x61]);
    const lines = gather([whole.subarray(0, 2), Buffer.alloc(0)], C.$as_line(String));
    expect(lines).toStrictEqual([Buffer.from([0xff, 0x00, 0x0a]), Buffer.from('\n')]);
    expect([...whole]).toEqual([0xff, 0x00, 0x61]);
  });

  test('gives a Uint8Array for a Uint8Array', () => {
    expect(gather([Uint8Array.of(1)], C.$as_line())).toStrictEqual([Uint8Array.of(1, 10)]);
  });
});

describe('$as_json_list', () => {
  test('pretty puts each item on its own line', () => {
    expect(gather([1, { a: 2 }], C.$as_json_list('pretty'))).toEqual(['[\n  1,\n  {"a":2}\n  ]\n']);
    expect(gather([], C.$as_json_list('pretty'))).toEqual(['[]']);
  });

  test.each([[[]], [['pretty']]])('stream sends the same text as %j', (tags) => {
    for (const items of [[], [0], ['a', [], null]]) {
      expect([gather(items, C.$as_json_list('stream', ...tags)).join('')]).toEqual(
        gather(items, C.$as_json_list(...tags)),
      );
    }
  });

  test('stream holds nothing back', () => {
    expect(gather(spySource(), C.$as_json_list('stream'), C.$take(2))).toEqual(['[0', ',1']);
  });
});

describe('$join', () => {
  test('joins lists with inner, and all with outer', () => {
    expect(gather([['a', 'b'], 'c', []], C.$join())).toEqual(['a, b\nc\n']);
    expect(gather([['a', 'b'], 'c'], C.$join('', '+'))).toEqual(['a+bc']);
  });

  test('writes what is no string as JSON', () => {
    expect(gather([[1, null, C.NULL, [2]], { a: 1 }], C.$join('|'))).toEqual(['1, null, null, [2]|{"a":1}']);
  });

  test('points to $decode for bytes', () => {
    expect(thrownBy(() => gather([Buffer.from('a')], C.$join('')))).toEqual(
      coded('ERR_BAD_ITEM', '$decode()'),
    );
  });
});
