const fc = require('fast-check');
const { $parse_json_lines, $parse_json_list, $take } = require('steamduct/core');
const { cut, outcome, read, rowsOf, run, utf16le } = require('./helpers');

const holds = (property, numRuns = 400) => fc.assert(property, { seed: 12, numRuns });

test('sends the elements, whatever they are and however they are laid out', () => {
  const list = [{ a: ['],', '"\\'] }, [], 'é😀', -1.5e-7, true, null, {}];
  expect(rowsOf(JSON.stringify(list), $parse_json_list())).toEqual(list);
  const saved = `\ufeff${JSON.stringify(list, null, '\t').replaceAll('\n', '\r\n')}\r\n`;
  expect(rowsOf(utf16le(saved), $parse_json_list())).toEqual(list);
  expect(rowsOf(' [ ] ', $parse_json_list())).toEqual([]);
});

test('sends an element as soon as it is complete, and an early end leaves the rest unread', () => {
  expect(outcome(['[{"a":1}'], $parse_json_list(), $take(1))).toEqual({ rows: [{ a: 1 }] });
});

describe('path', () => {
  const text =
    '{"items":[0],"x":{"data":{"items":[0]}},"d\\u0061ta":{"a.b":[3],"items":[1,2],"n":[[4],[5]]},"z":1}';

  test.each([
    ['data.items', [1, 2]],
    [
      ['data', 'items'],
      [1, 2],
    ],
    [['data', 'a.b'], [3]],
    ['data.n.1', [5]],
    [['data', 'n', 0], [4]],
  ])('%j leads to the list', (path, rows) => {
    expect(rowsOf(text, $parse_json_list({ path }))).toEqual(rows);
  });

  test.each([
    ['data.rows', 2, /'data.rows' is missing: 'data', at line 2, is an object with the keys 'items', 'n'/],
    ['data.n', 4, /'data.n', at line 4, is null, not a list/],
    [undefined, 1, /the input, at line 1, is an object with the keys 'data', not a list. Set path/],
  ])('%j is an error that tells what is there', (path, line, message) => {
    const { error } = read('{\n"data": {\n"items": [],\n"n": null}}', $parse_json_list({ path }));
    expect(error).toMatchObject({ code: 'ERR_MISSING_PATH', line, message: expect.stringMatching(message) });
  });

  test('a key that comes again after the list is an error', () => {
    const step = $parse_json_list({ path: 'a' });
    expect(read('{"a":[1],\n"a":[2]}', step).error).toMatchObject({ code: 'ERR_BAD_JSON', line: 2 });
    expect(rowsOf('{"a":1,"a":[2]}', step)).toEqual([2]);
  });
});

test.each([
  ['', [], 1, /empty/],
  ['[1,\n2', [1], 2, /ends the input inside the element/],
  ['[1,\n{"a":\n', [1], 2, /ends the input inside the element that starts at line 2/],
  ['[1,\r\n"a",\r\n', [1, 'a'], 2, /before the list is closed/],
  ['[1]\n\n[2]', [1], 3, /after the end.*\$parse_json_lines/],
  ['[1,\r2,]', [1, 2], 2, /"]" where a value should be/],
  ['[1\n2]', [1], 2, /"2" where a comma or "]" should be/],
  ['[1,{\n"a":[1}\n},2]', [1], 2, /starts at line 1 has no clear end/],
  ['[1,{"a":"b},\n{"c":1}]', [1], 1, /inside a string/],
  ['[1,{\n"a":\nNaN\n}]', [1], 3, /bare word NaN.*on_error/],
])('%j is an error with its line', (text, rows, line, message) => {
  expect(read(text, $parse_json_list())).toMatchObject({
    rows,
    error: { code: 'ERR_BAD_JSON', line, message: expect.stringMatching(message) },
  });
});

test('on_error gets the bad elements that have a clear end', () => {
  const bad = [];
  const on_error = ({ line, raw }) => bad.push([line, raw]);
  const { rows, error } = outcome(['[1,\n{a:[1]},\noops,2,{"b":1],3]'], $parse_json_list({ on_error }));
  expect([rows, error.code]).toEqual([[1, 2], 'ERR_BAD_JSON']);
  expect(bad).toEqual([
    [2, '{a:[1]}'],
    [3, 'oops'],
  ]);
});

test('max_length bounds an element, and nothing that is skipped', () => {
  const long = 'x'.repeat(200);
  const step = $parse_json_list({ path: 'a', max_length: 20 });
  expect(read(`{"${long}":["${long}",${'1'.repeat(200)}],"a":[1,2,\n"${long}",3]}`, step)).toMatchObject({
    rows: [1, 2],
    error: { code: 'ERR_TOO_LONG', line: 2 },
  });
});

test.each([
  ['alike', (id) => ({ id, name: `n${id}` })],
  ['whose inner lists look like the outer', (id) => ({ id, parts: [{ id: 1 }, { id: 2 }, { id: 3 }] })],
  ['that are strings with commas and quotes', (id) => `${id},"",`],
])('reads a long list of elements %s, and keeps count of the lines', (_, make) => {
  const list = Array.from({ length: 3000 }, (_, id) => make(id));
  const text = `[${list.map((element) => JSON.stringify(element)).join(',\n')},\n?]`;
  expect(outcome(cut(text, [999]), $parse_json_list())).toMatchObject({ rows: list, error: { line: 3001 } });
});

test.each(['[\n  1\n]', '[{"a":1},\n{"a":2}]', '{"data": [\n1]}'])(
  '$parse_json_lines points here for %j',
  (text) => {
    expect(read(text, $parse_json_lines()).error.message).toContain('$parse_json_list');
  },
);

describe('beside JSON.parse', () => {
  const value = fc.jsonValue({ maxDepth: 2 });
  const sizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 5 });
  const document = fc
    .tuple(fc.array(value, { maxLength: 8 }), value, value, fc.boolean(), fc.constantFrom(0, 1))
    .map(([list, before, after, isNested, indent]) => ({
      text: JSON.stringify(isNested ? { before, in: { list, after } } : list, null, indent),
      path: isNested ? ['in', 'list'] : [],
    }));
  const edit = fc.tuple(
    fc.nat(),
    fc.constantFrom(0, 1, 1, 2, 9999),
    fc.constantFrom('', '', ...'[]{},:"\\ \n\r0-.eux\t'),
  );
  const damage = (text, [place, length, insert]) =>
    text.slice(0, place % (text.length + 1)) + insert + text.slice((place % (text.length + 1)) + length);

  function listOf(text, path) {
    try {
      const found = path.reduce((inner, key) => inner[key], JSON.parse(text));
      return Array.isArray(found) ? found : undefined;
    } catch {
      return undefined;
    }
  }

  test('it gives the same list, or an error where that does, wherever the input is cut', () =>
    holds(
      fc.property(
        document,
        fc.array(edit, { maxLength: 2 }),
        sizes,
        ({ text: whole, path }, edits, lengths) => {
          const text = edits.reduce(damage, whole).toWellFormed();
          const step = $parse_json_list({ path, big_integers: 'number' });
          const result = read(text, step);
          expect(outcome(cut(Buffer.from(text), lengths), step)).toEqual(result);
          const list = listOf(text, path);
          if (list) expect(result).toEqual({ rows: list });
          else expect(result.error.code).toMatch(/^ERR_(BAD_JSON|MISSING_PATH)$/);
        },
      ),
      600,
    ));

  test('with on_error, rows and bad rows do not depend on the cuts', () =>
    holds(
      fc.property(
        document,
        fc.array(edit, { maxLength: 2 }),
        sizes,
        ({ text: whole, path }, edits, lengths) => {
          const text = edits.reduce(damage, whole);
          const resultOf = (chunks) => {
            const bad = [];
            const settings = {
              path,
              big_integers: 'error',
              max_length: 90,
              on_error: (error) => bad.push(error.message),
            };
            return [outcome(chunks, $parse_json_list(settings)), bad];
          };
          expect(resultOf(cut(text, lengths))).toEqual(resultOf([text]));
        },
      ),
    ));

  test('a value nested too deep for a recursive reader is read', () => {
    const deep = `${'['.repeat(50000)}12345678901234567890${']'.repeat(50000)}`;
    let [inner] = run(
      [`{"a":${deep},"b":[${deep}]}`],
      $parse_json_list({ path: 'b', big_integers: 'bigint' }),
    );
    while (Array.isArray(inner)) [inner] = inner;
    expect(inner).toBe(12345678901234567890n);
  });
});
