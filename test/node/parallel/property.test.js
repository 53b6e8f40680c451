const fc = require('fast-check');
const iconv = require('iconv-lite');
const { alone, eager, outcomeOf, seeded, textOf } = require('./tools');

const RUNS = Number(process.env.RUNS ?? 60);

const lineEnd = fc.constantFrom('\n', '\n', '\r\n', '\r');
const joined = (...parts) =>
  fc.array(fc.constantFrom(...parts), { maxLength: 5 }).map((list) => list.join(''));
/** U+0A0D and U+220A have the bytes of line ends and of a quote in UTF-16. */
const words = joined('a', 'bc', '1', 'é', '€', '😀', ' ', '\ufeff', '\u0a0d', '\u220a', '表', 'ポ');
const seldom = (usual, unusual) =>
  fc.oneof({ arbitrary: usual, weight: 25 }, { arbitrary: unusual, weight: 1 });
const linesOf = (line) =>
  fc
    .tuple(fc.array(fc.tuple(line, lineEnd), { maxLength: 60, size: 'max' }), fc.option(line, { nil: '' }))
    .map(([lines, last]) => lines.flat().join('') + last);

const jsonLine = seldom(
  fc.oneof(
    words.map((text) => JSON.stringify({ text })),
    fc.constantFrom('1', 'null', '', '[]'),
  ),
  fc.constantFrom('{', 'no', '12345678901234567890'),
);

const csvCell = seldom(
  fc.oneof(
    words,
    joined('a', '\n', '\r\n', '\r', '""', ',', ';', 'é').map((text) => `"${text}"`),
  ),
  joined('"', '"', ' ', ',', '\\', '\\"', '\n', 'x', '#', '\t', '```', ' "a, b"'),
);
const csvLine = (delimiter) =>
  seldom(fc.constant(3), fc.integer({ min: 0, max: 4 }))
    .chain((count) => fc.array(csvCell, { minLength: count, maxLength: count }))
    .map((cells) => cells.join(delimiter));

/** Each gives `{ reader, settings, start, line, text }`. The start and many of `line` stand before the text. */
const TABLES = {
  $split: fc.record({
    settings: fc.constantFrom(
      {},
      {},
      { matcher: '\n\n' },
      { matcher: 'a' },
      { matcher: 'é' },
      { max_length: 12 },
    ),
    line: fc.constant('one\n\néa\n'),
    text: linesOf(words),
  }),
  $parse_json_lines: fc.record({
    settings: fc.record({ goesOn: fc.boolean() }),
    line: fc.constant('{"text":"plain"}\n'),
    text: linesOf(jsonLine),
  }),
  $split_tsv: fc.record({
    settings: fc.constantFrom({}, { names: 'inline' }, { names: ['a', 'b', 'c'], empty: true }),
    start: fc.constantFrom('x\ty\tz\n', '# note\n\nx\t2\t1\n'),
    line: fc.constant('one\ttwo\tthree\n'),
    text: linesOf(csvLine('\t')),
  }),
  $parse_csv: fc.constantFrom(',', ';', '\t').chain((mark) =>
    fc.record({
      settings: fc.record(
        {
          goesOn: fc.constant(true),
          ...Object.fromEntries(
            Object.entries({
              strict: true,
              headers: false,
              quote: false,
              escape: '\\',
              comments: '#',
              trim: true,
              skip_last: 1,
              short_rows: 'error',
            }).map(([key, value]) => [key, fc.option(fc.constant(undefined), { nil: value, freq: 5 })]),
          ),
        },
        { requiredKeys: [] },
      ),
      start: fc
        .constantFrom(
          'x,y,z\n',
          'city,2024,2023\r\n',
          'Title\n\nx,y,z\n',
          'sep=,\nx,"y\ny",z\n',
          '```\nx,y,z\n',
        )
        .map((start) => start.replaceAll(',', mark)),
      line: fc.constant(['one', '"two"', '3\n'].join(mark)),
      text: linesOf(csvLine(mark)),
    }),
  ),
};

/** How the text becomes chunks. */
const FORMS = {
  'UTF-8': (text) => [Buffer.from(text), {}],
  'UTF-8, named': (text) => [Buffer.from(text), { encoding: 'utf-8' }],
  'UTF-8 with a mark': (text) => [Buffer.from(`\ufeff${text}`), {}],
  'UTF-16LE': (text) => [Buffer.from(`\ufeff${text}`, 'utf16le'), {}],
  'UTF-16BE': (text) => [Buffer.from(`\ufeff${text}`, 'utf16le').swap16(), {}],
  'windows-1252': (text) => [iconv.encode(text, 'windows-1252'), { encoding: 'windows-1252' }],
  shift_jis: (text) => [iconv.encode(text, 'shift_jis'), { encoding: 'shift_jis' }],
  replacing: (text) => [Buffer.from(text), { invalid: 'replace' }],
  strings: (text) => [text, {}],
};

const runs = fc.record({
  form: fc.constantFrom(...Object.keys(FORMS)),
  /** Enough to get past the stretch in which the encoding and the dialect are found, or none. */
  repeats: fc.constantFrom(0, 3, 130, 130),
  badByte: seldom(fc.constant(0), fc.integer({ min: 1, max: 300 })),
  writer: fc.constantFrom('none', '$as_json_line', '$as_csv', '$as_tsv', '$as_json_list'),
  block: fc.constantFrom(1, 2, 7, 30, 100, 1000),
  chunk: fc.constantFrom(3, 50, 5000),
  seed: fc.nat(),
});

function steps(C, { reader, settings: { goesOn, ...settings }, writer, log }) {
  const note = (kind) => (notice) => process[log].push([kind, { ...notice, message: notice.message }]);
  if (goesOn)
    settings.on_error = ({ line, raw, code, message }) => note('error')({ line, raw, code, message });
  if (reader !== '$split') settings.on_warning = note('warning');
  if (reader === '$parse_csv') settings.on_table = note('table');
  const asRow = C.$map((item) => (typeof item === 'object' && item ? item : [item]));
  const writing = { none: [], $as_csv: [asRow, C.$as_csv()], $as_tsv: [asRow, C.$as_tsv('x', 'y')] };
  const isKept = (item) => !JSON.stringify(item ?? null).includes('two');
  return [C[reader](settings), C.$filter(isKept), ...(writing[writer] ?? [C[writer]()])];
}

function chunksOf(whole, most, random) {
  const chunks = [];
  for (let at = 0; at < whole.length;) chunks.push(whole.slice(at, (at += 1 + Math.floor(random() * most))));
  return chunks;
}

/** All that a user can see of a run. The module runs outside the test's sandbox, with another `process`. */
async function observe(chunks, stages, { writer }) {
  const notices = [];
  for (const one of [process, require('node:vm').runInThisContext('process')]) one.notices = notices;
  const { items, error } = await outcomeOf(chunks, ...stages());
  // Alone, a list that is cut short by an error is never sent.
  const output = writer === 'none' ? items : error && writer === '$as_json_list' ? '' : textOf(items);
  return { output, notices, error: error && [error.code, error.message, error.line, error.raw] };
}

async function compare(reader, table, run, isReal) {
  const { start = '', line, text } = table;
  const random = seeded(run.seed);
  const [whole, decoding] = FORMS[run.form](start + line.repeat(run.repeats) + text);
  if (run.badByte && typeof whole !== 'string') whole[Math.max(0, whole.length - run.badByte)] = 0xff;
  const chunks = chunksOf(whole, run.chunk, random);
  const settings = JSON.parse(JSON.stringify({ ...table.settings, ...decoding }));
  const data = { reader, settings, writer: run.writer, log: 'notices' };
  const sharing = { data, block: run.block, ...(!isReal && { random, threads: 3 }) };
  const expected = await observe(chunks, () => alone(steps, data), run);
  expect(await observe(chunks, () => [eager(steps, sharing)], run)).toEqual(expected);
}

describe.each(Object.keys(TABLES))('%s gives the output, notices and error of one thread', (reader) => {
  const check = (numRuns, isReal) =>
    fc.assert(
      fc.asyncProperty(TABLES[reader], runs, (table, run) => compare(reader, table, run, isReal)),
      { numRuns, seed: Number(process.env.SEED ?? 1), endOnFailure: !process.env.RUNS },
    );

  test('however the input is cut, and whichever lane is first', () => check(RUNS, false), RUNS * 1500);
  test('in real threads', () => check(4, true));
});
