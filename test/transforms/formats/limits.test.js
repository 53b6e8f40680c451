const { execFileSync } = require('node:child_process');
const { join } = require('node:path');
const { pull, $drain, $parse_csv, $parse_json_lines, $split, $split_tsv } = require('steamduct/core');
const { run, outcome, cut } = require('./helpers');

const MB = 1024 * 1024;

// In chunks this small, going over the held text again for each would take far too long.
const inSmallChunks = (text) => cut(Buffer.from(text), [1024]);

test.each([
  [60, 'line ends', {}],
  [8, 'a matcher', { matcher: 'xy' }],
  [8, 'line ends, as bytes', { encoding: 'buffer' }],
  [8, 'a matcher, as bytes', { matcher: 'xy', encoding: 'buffer' }],
])('a %d MB line is split at %s', (size, _, settings) => {
  const chunks = inSmallChunks(`${'a'.repeat(size * MB)}${settings.matcher ?? '\n'}b`);
  expect(run(chunks, $split(settings)).map((line) => line.length)).toEqual([size * MB, 1]);
});

test('a 30 MB quoted field is read', () => {
  const field = 'a line; "quoted", and so on...\r\n'.repeat((30 * MB) / 32);
  const rows = run(inSmallChunks(`id;text\n1;"${field.replaceAll('"', '""')}"\n2;b`), $parse_csv());
  expect(rows.map(({ id, text }) => [id, text === field])).toEqual([
    ['1', true],
    ['2', false],
  ]);
});

test.each([
  ['$split', $split, 'a\n', 'x'],
  ['$split_tsv', $split_tsv, 'a\n', 'x\t'],
  ['$parse_json_lines', $parse_json_lines, '1\n', ' '],
  ['$parse_csv, for a line', $parse_csv, 'a,b\n', 'x,'],
  ['$parse_csv, for an open quote', $parse_csv, 'a,b\n"', '1,2\n'],
])('%s stops an endless source as soon as max_length is passed', (_, factory, start, filler) => {
  let asked = 0;
  function* endless() {
    yield start;
    for (;;) yield (asked++, filler.repeat(1000 / filler.length));
  }
  const { error } = outcome(endless(), factory({ max_length: 5500 }));
  expect([error.code, error.line, asked]).toEqual(['ERR_TOO_LONG', 2, 6]);
});

test.each([
  ['$split', $split],
  ['$parse_csv', $parse_csv],
  ['$parse_json_lines', $parse_json_lines],
])('%s hands out the rows of a large chunk in pieces', (_, factory) => {
  let start;
  const source = new Promise((resolve) => (start = resolve));
  async function* later() {
    yield await source;
  }
  let most = 0;
  let count = 0;
  const watch = (_row, _send) => {
    if (count++ % 5000 === 0) most = Math.max(most, circuit.buckets[1].length);
  };
  const circuit = pull(later(), factory(), watch, $drain());
  start('"a row of thirty-two characters"\n'.repeat(100_000));
  return circuit.then(() => {
    expect(count).toBeGreaterThanOrEqual(99_999);
    expect(most).toBeGreaterThan(0);
    expect(most).toBeLessThan(3000);
  });
});

test('a long table is read where generating code is forbidden', () => {
  const program = `const { pull, $drain, $parse_csv } = require('steamduct/core');
    pull(['a,b\\n' + '1,2\\n'.repeat(1000)], $parse_csv(), $drain((rows) => console.log(JSON.stringify(rows[999]))));`;
  const flags = ['--disallow-code-generation-from-strings', '-e', program];
  const output = execFileSync(process.execPath, flags, {
    cwd: join(__dirname, '../../..'),
    encoding: 'utf8',
  });
  expect(output).toBe('{"a":"1","b":"2"}\n');
});

test('the delimiter is found after a first cell of megabytes', () => {
  const [row] = run(
    inSmallChunks(`"${'a,'.repeat(100)}${'a'.repeat(2 * MB)}";b`),
    $parse_csv({ headers: false }),
  );
  expect(row.map((cell) => cell.length)).toEqual([200 + 2 * MB, 1]);
});
