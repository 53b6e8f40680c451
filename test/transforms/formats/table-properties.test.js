const fc = require('fast-check');
const { $as_csv, $as_tsv, $parse_csv, $split_tsv } = require('steamduct/core');
const { run, outcome, cut } = require('./helpers');

const holds = (property) => fc.assert(property, { seed: 20240131, numRuns: 300 });
const textOf = (units, maxLength) => fc.string({ unit: fc.constantFrom(...units), maxLength, size: 'max' });
const sizes = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 });
const tableOf = (cell) =>
  fc
    .integer({ min: 2, max: 4 })
    .chain((n) => fc.array(fc.array(cell, { minLength: n, maxLength: n }), { minLength: 1 }));

test('rows, bad rows, warnings and on_table are the same wherever the input is cut', () => {
  const units = [...'aab12 ,,,;""\n\n\n\r#\\\'', '\r\n', '\n# ', '\n```\n', ', "'];
  const anySettings = fc.record(
    {
      headers: fc.constantFrom(true, ['a', 'b']),
      escape: fc.constant('\\'),
      comments: fc.constant('#'),
      trim: fc.constant(true),
      skip_last: fc.nat(2),
      short_rows: fc.constant('error'),
      max_length: fc.constantFrom(12, 1000),
      columns: fc.constantFrom(undefined, undefined, { a: 'optional.integer' }),
    },
    { requiredKeys: [] },
  );
  function result(chunks, settings) {
    const seen = [];
    const note = (told) => void seen.push({ ...told, message: told.message });
    const step = $parse_csv({ ...settings, on_error: note, on_warning: note, on_table: note });
    return [outcome(chunks, step, (row, _send) => seen.push(row)).error, seen];
  }
  holds(
    fc.property(textOf(units, 80), anySettings, sizes, (text, settings, lengths) => {
      const bytes = Buffer.from(text);
      const whole = result([bytes], settings);
      expect(result(cut(bytes, [1]), settings)).toEqual(whole);
      expect(result(cut(bytes, lengths), settings)).toEqual(whole);
      if (whole[0])
        expect(whole[0].code).toMatch(/^ERR_(TOO_LONG|UNCLOSED|AMBIGUOUS|BAD_ROW|MISSING_COLUMN)/);
    }),
  );
});

test('every line below the header is in one row or one bad row', () => {
  const line = textOf([...'x,,"" \\'], 6);
  holds(
    fc.property(fc.array(line, { maxLength: 30, size: 'max' }), (lines) => {
      const texts = [];
      const settings = { headers: ['a', 'b'], delimiter: ',', on_error: ({ raw }) => texts.push(raw) };
      const content = lines.map((line, n) => `<${n}>${line}\n`).join('');
      run([content], $parse_csv(settings), (row, _send) => texts.push(Object.values(row).join()));
      expect(texts.join().match(/<\d+>/g) ?? []).toEqual(lines.map((_, n) => `<${n}>`));
    }),
  );
});

test('no guess drops a row of numbers without a warning', () => {
  const cell = fc.constantFrom('', '', '15', '2.5', '70');
  holds(
    fc.property(tableOf(cell), fc.constantFrom(',', ';', '\t'), (table, mark) => {
      const rows = table.map(([, ...cells], n) => [`A${n}`, ...cells]);
      const header = rows[0].map((_, at) => (at === 0 ? 'sku' : ''));
      const content = [header, ...rows].map((cells) => `${cells.join(mark)}\n`).join('');
      const warnings = [];
      const read = run([content], $parse_csv({ on_warning: (warning) => warnings.push(warning) }));
      if (warnings.length === 0) expect(read.map(({ sku }) => sku)).toEqual(rows.map(([sku]) => sku));
    }),
  );
});

test('cells with backslash escapes read back', () =>
  holds(
    fc.property(tableOf(textOf([...'a,"\\\n '], 4)), sizes, (rows, lengths) => {
      const type = (cell) =>
        /[\n ]/.test(cell) ? `"${cell.replace(/["\\]/g, '\\$&')}"` : cell.replace(/["\\,]/g, '\\$&');
      const text = rows.map((row) => `${row.map(type)}\n`).join('');
      expect(run(cut(text, lengths), $parse_csv({ headers: false, strict: true, escape: '\\' }))).toEqual(
        rows,
      );
    }),
  ));

test('guarded formulas read back', () =>
  holds(
    fc.property(tableOf(textOf([...'=+-@\ta1,'], 3)), (rows) => {
      const reader = $parse_csv({ headers: false, strict: true, unescape_formulas: true });
      expect(run(rows, $as_csv(), reader)).toEqual(rows);
    }),
  ));

test('fields with # read back as TSV', () =>
  holds(
    fc.property(tableOf(textOf([...'##\\ af0', '#N/A'], 4).map((text) => text.trim())), (rows) => {
      expect(run(rows, $as_tsv(), $split_tsv({ unescape: true, empty: true }))).toEqual(rows);
    }),
  ));
