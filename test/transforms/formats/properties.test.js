const { PassThrough, Readable } = require('node:stream');
const binarySplit = require('binary-split');
const { parse } = require('csv-parse/sync');
const fc = require('fast-check');
const {
  $as_csv,
  $as_tsv,
  $decode,
  $parse_csv,
  $parse_json_lines,
  $split,
  $split_tsv,
} = require('steamduct/core');
const { run, outcome, cut, latin1, utf16le, utf16be } = require('./helpers');

const holds = (property) => fc.assert(property, { seed: 20240131, numRuns: 300 });

const textOf = (units, maxLength) => fc.string({ unit: fc.constantFrom(...units), maxLength, size: 'max' });
const UNITS = [...'ab15 ,,;;\t|""\n\n\r#\\=é東😀\ufeff', '\r\n', 'sep=', '__proto__'];
const cell = textOf(UNITS, 4);
const sizes = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 });
const delimiter = fc.constantFrom(',', ';', '\t', '|');
const newline = fc.constantFrom('\n', '\r\n', '\r');
const tableOf = (value) =>
  fc
    .integer({ min: 1, max: 4 })
    .chain((width) => fc.array(fc.array(value, { minLength: width, maxLength: width })));

const bytes = fc.oneof(
  textOf(UNITS, 60).map((text) => Buffer.from(text)),
  textOf([...'ab1,,,;"\n\n\n\r'], 60).map(latin1),
  fc
    .tuple(textOf(UNITS, 20), fc.constantFrom(latin1, utf16le, utf16be))
    .map(([text, encode]) => encode(text)),
  textOf([...'a\n,\0\xff\xfe\xef\xbb\xbf\xe2\x82\xac\xf0\x9f\xd8\xdc\x1b$B0'], 12).map(latin1),
  fc.uint8Array({ maxLength: 40 }).map((list) => Buffer.from(list)),
);

const optional = (fields) => fc.record(fields, { requiredKeys: [] });
const decoding = {
  encoding: fc.constantFrom(
    undefined,
    undefined,
    'utf-8',
    'utf-16le',
    'ascii',
    'base64',
    'cp1252',
    'shift_jis',
    'gb18030',
    'big5',
    'euc-jp',
    'iso-2022-jp',
  ),
  invalid: fc.constant('replace'),
};
const reading = { ...decoding, max_length: fc.constantFrom(3, 12, 1000) };
const matcher = textOf([...'a,\n😀'], 3).filter(Boolean);
const csv = { ...reading, headers: fc.constantFrom(true, false, ['x', 'y']), strict: fc.boolean() };

const READERS = [
  ['$decode', $decode, optional(decoding)],
  ['$split', $split, optional({ ...reading, matcher })],
  [
    '$split to bytes',
    (settings) => $split({ ...settings, encoding: 'buffer' }),
    optional({ ...reading, matcher }),
  ],
  ['$parse_csv', $parse_csv, optional({ ...csv, delimiter, quote: fc.boolean(), skip: fc.nat(2) })],
  ['$parse_csv with on_error', $parse_csv, optional(csv), true],
  ['$split_tsv', $split_tsv, optional({ ...reading, names: fc.constant('inline'), empty: fc.boolean() })],
  ['$parse_json_lines', $parse_json_lines, optional(reading)],
  ['$parse_json_lines with on_error', $parse_json_lines, optional(reading), true],
];
const CODES = /^ERR_(BAD_BYTES|TOO_LONG|UNCLOSED_QUOTE|AMBIGUOUS_DELIMITER|BAD_ROW|BAD_JSON)$/;

describe.each(READERS.map(([name, ...rest]) => [name, rest]))('%s', (_, [factory, anySettings, goesOn]) => {
  function result(chunks, settings) {
    const bad = [];
    const on_error = ({ message, line, raw }) => bad.push({ message, line, raw });
    const { rows, error } = outcome(chunks, factory(goesOn ? { ...settings, on_error } : settings));
    const plain = rows.map((row) => (ArrayBuffer.isView(row) ? [...row] : row));
    return { rows: factory === $decode ? rows.join('') : plain, bad, error };
  }

  test('gives the same rows and errors wherever bytes are cut, and no error but a coded one', () =>
    holds(
      fc.property(bytes, anySettings, sizes, (input, settings, lengths) => {
        const whole = result([input], settings);
        expect(result(cut(input, [1]), settings)).toEqual(whole);
        expect(result(cut(input, lengths), settings)).toEqual(whole);
        if (whole.error)
          expect([whole.error.code, whole.error.line > 0]).toEqual([expect.stringMatching(CODES), true]);
      }),
    ));

  test('gives the same wherever a string is cut', () =>
    holds(
      fc.property(textOf(UNITS, 60), anySettings, sizes, (text, settings, lengths) => {
        expect(result(cut(`${text}\n`, lengths), settings)).toEqual(result([`${text}\n`], settings));
      }),
    ));
});

describe('what is written reads back', () => {
  const writing = optional({ delimiter, newline, bom: fc.boolean() });
  const written = (rows, settings) => [
    Buffer.from(run(rows, $as_csv({ ...settings, escape_formulas: false })).join('')),
  ];

  test('lists as CSV', () =>
    holds(
      fc.property(tableOf(cell), writing, (rows, settings) => {
        expect(run(written(rows, settings), $parse_csv({ strict: true, headers: false }))).toEqual(rows);
      }),
    ));

  test('objects as CSV', () =>
    holds(
      fc.property(tableOf(cell), writing, ([names, ...lists], settings) => {
        const rows = lists.map((list) =>
          Object.fromEntries(list.map((value, index) => [names[index], value])),
        );
        const back = run(written(rows, settings), $parse_csv({ strict: true }));
        expect(back.map(Object.entries)).toEqual(rows.map(Object.entries));
      }),
    ));

  test('lists as TSV, but for the white space around fields', () =>
    holds(
      fc.property(tableOf(cell.map((text) => text.replace(/^[ \ufeff]+|[ \ufeff]+$/g, ''))), (rows) => {
        const reader = $split_tsv({ unescape: true, empty: true, comments: false });
        expect(run(rows, $as_tsv({ escape_formulas: false }), reader)).toEqual(rows);
      }),
    ));

  test('values as JSON Lines', () =>
    holds(
      fc.property(fc.array(fc.jsonValue({ maxDepth: 2 })), newline, sizes, (values, end, lengths) => {
        const lines = values.map((value) => JSON.stringify(value));
        const back = run(cut(Buffer.from(lines.join(end)), lengths), $parse_json_lines());
        expect(back.map((value) => JSON.stringify(value))).toEqual(lines);
      }),
    ));
});

test('$parse_csv agrees with csv-parse on valid input', () => {
  const typed = fc.tuple(cell, fc.boolean());
  holds(
    fc.property(tableOf(typed), delimiter, newline, fc.boolean(), (rows, mark, end, isEnded) => {
      const type = ([text, isQuoted]) =>
        isQuoted || text.includes(mark) || /["\r\n\ufeff=]/.test(text)
          ? `"${text.replaceAll('"', '""')}"`
          : text;
      const text = rows.map((row) => row.map(type).join(mark)).join(end) + (isEnded ? end : '');
      const theirs = parse(text, { delimiter: mark, record_delimiter: end, skip_empty_lines: true });
      expect(run([text], $parse_csv({ delimiter: mark, headers: false, strict: true }))).toEqual(theirs);
    }),
  );
});

test('$split agrees with binary-split on the lines that are not empty', () =>
  holds(
    fc.asyncProperty(
      textOf([...'ab-\n\né😀'], 40),
      fc.constantFrom(undefined, '-', 'ab'),
      sizes,
      async (text, mark, lengths) => {
        const input = Buffer.from(text);
        const theirs = await Readable.from([input])
          .pipe(binarySplit(mark ?? '\n'))
          .pipe(new PassThrough({ objectMode: true }))
          .toArray();
        const ours = run(cut(input, lengths), $split({ matcher: mark }));
        expect(ours.filter(Boolean)).toEqual(Array.from(theirs, String).filter(Boolean));
      },
    ),
  ));

test('the late rows of a long table, which generated code makes, are like the first', () => {
  const names = fc.array(fc.oneof(cell, fc.constantFrom('0', '__proto__', '}); throw 1; //')), {
    minLength: 1,
  });
  fc.assert(
    fc.property(names, (headers) => {
      const rows = run([`${[...headers.keys()]}\n`.repeat(600)], $parse_csv({ headers }));
      expect(Object.entries(rows[599])).toEqual(Object.entries(rows[0]));
      expect(Object.keys(rows[599])).toHaveLength(headers.length);
      expect(Object.getPrototypeOf(rows[599])).toBe(Object.prototype);
    }),
    { seed: 20240131, numRuns: 40 },
  );
});
