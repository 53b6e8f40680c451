const fc = require('fast-check');
const v = require('valibot');
const { z } = require('zod');
const {
  $as_json_line,
  $as_json_list,
  $parse_json_lines,
  $parse_json_list,
  $take,
} = require('steamduct/core');
const { outcome, read, rowsOf, run } = require('./helpers');

describe.each([
  ['$parse_json_lines', $parse_json_lines, (values) => values.join('\n'), $as_json_line],
  ['$parse_json_list', $parse_json_list, (values) => `[${values.join(',\n')}]`, $as_json_list],
])('%s', (name, $parse, textOf, $write) => {
  const BIG = '1234567890123456789';
  const text = textOf(['{"id":1}', `{"id":${BIG}}`, `{"id":[-${BIG}]}`, '{"id":2}']);
  const rowsWith = (convert) => [{ id: 1 }, { id: convert(BIG) }, { id: [convert(`-${BIG}`)] }, { id: 2 }];

  test.each([
    ['bigint', BigInt],
    ['string', String],
    ['number', Number],
  ])("big_integers: '%s' converts without a warning", (big_integers, convert) => {
    const on_warning = jest.fn();
    expect(rowsOf(text, $parse({ big_integers, on_warning }))).toEqual(rowsWith(convert));
    expect(on_warning).not.toHaveBeenCalled();
  });

  test('big integers are rounded by default, with one warning in each run', () => {
    const warnings = [];
    const step = $parse({ on_warning: (warning) => warnings.push(warning) });
    expect([run([text], step), run([text], step)]).toEqual([rowsWith(Number), rowsWith(Number)]);
    expect(warnings).toHaveLength(2);
    expect(warnings[0]).toMatchObject({ name: 'SteamductWarning', kind: 'big_integers', line: 2 });
    expect(warnings[0].message).toContain(`${name}: line 2 has the integer ${BIG}`);
  });

  test('a warning waits its turn, and what on_warning throws fails the run', () => {
    const on_warning = (warning) => {
      throw warning;
    };
    expect(outcome([text], $parse({ on_warning }), $take(1))).toEqual({ rows: [{ id: 1 }] });
    expect(outcome([text], $parse({ on_warning }))).toMatchObject({ rows: [{ id: 1 }], error: { line: 2 } });
  });

  test("big_integers: 'error' makes bad rows", () => {
    expect(read(text, $parse({ big_integers: 'error' }))).toMatchObject({
      rows: [{ id: 1 }],
      error: { code: 'ERR_BAD_JSON', line: 2, raw: `{"id":${BIG}}` },
    });
    expect(run([text], $parse({ big_integers: 'error', on_error() {} }))).toEqual([{ id: 1 }, { id: 2 }]);
  });

  test('only unsafe integers are big: no fraction, exponent, key or string', () => {
    const values = ['9007199254740991', '-9007199254740991', `0.${BIG}`, `${BIG}.5`, `${BIG}e1`, `1e-${BIG}`];
    values.push(`{"${BIG}":"\\": ${BIG}, "}`);
    expect(rowsOf(textOf(values), $parse({ big_integers: 'error' }))).toEqual(
      values.map((one) => JSON.parse(one)),
    );
    const edge = textOf(['9007199254740992', `["\\\\",${BIG}]`]);
    expect(rowsOf(edge, $parse({ big_integers: 'bigint' }))).toEqual([2n ** 53n, ['\\', BigInt(BIG)]]);
  });

  test('bigints that are written read back', () => {
    const big = fc.bigInt(2n ** 53n, 2n ** 90n).chain((one) => fc.constantFrom(one, -one));
    const leaf = fc.oneof(
      big,
      fc.maxSafeInteger(),
      big.map((one) => `", ${one} `),
      fc.string(),
    );
    const row = fc.oneof(leaf, fc.array(leaf), fc.dictionary(fc.string(), leaf, { noNullPrototype: true }));
    const property = fc.property(fc.array(row), (rows) => {
      expect(run(rows, $write(), $parse({ big_integers: 'bigint' }))).toEqual(rows);
    });
    fc.assert(property, { seed: 12 });
  });

  test.each([
    ['zod', z.object({ id: z.string().transform(Number) })],
    ['valibot', v.object({ id: v.pipe(v.string(), v.transform(Number)) })],
  ])('a schema of %s converts the rows, and one that does not fit is bad', (_, schema) => {
    const input = textOf(['{"id":"1"}', '{"id":2}', '{"id":"3"}']);
    const bad = [];
    expect(run([input], $parse({ schema, on_error: (error) => bad.push(error) }))).toEqual([
      { id: 1 },
      { id: 3 },
    ]);
    expect(bad).toEqual([
      expect.objectContaining({ code: 'ERR_BAD_ROW', line: 2, column: 'id', raw: '{"id":2}' }),
    ]);
    expect(read(input, $parse({ schema })).error.message).toMatch(/line 2 does not fit the schema \(id: /);
  });

  test.each([
    ['an async on_error, also with no bad row', { on_error: async () => {} }, ['1']],
    ['an on_error that gives a promise', { on_error: () => Promise.reject(new Error('late')) }, ['x']],
    ['an async schema', { schema: z.number().refine(async () => true) }, ['1']],
  ])('the engine refuses %s', (_, settings, values) => {
    expect(outcome([textOf(values)], $parse(settings))).toMatchObject({
      rows: [],
      error: { code: 'ERR_ASYNC_FUNCTION' },
    });
  });

  test.each([{ schema: {} }, { big_integers: 'big' }, { on_warning: 1 }, { detach: 1 }])(
    'refuses %j at the call',
    (settings) => {
      expect(() => $parse(settings)).toThrow(`${Object.keys(settings)[0]} must be`);
    },
  );

  test("the cause of an error has none of the input's control characters", () => {
    const bad = [];
    run([textOf(['\x1bc'])], $parse({ on_error: ({ cause }) => bad.push(cause.stack) }));
    expect(bad.map((stack) => [stack.includes('\x1b'), stack.includes('\\u001b')])).toEqual([[false, true]]);
  });
});
