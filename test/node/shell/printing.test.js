// Where only a file would see the lines of $as_csv, their bytes are made directly. Nobody may be able to tell.
const fs = require('node:fs');
const fc = require('fast-check');
const D = require('steamduct');
const core = require('steamduct/core');
const { FileWriter } = require('../../../src/node/files/writer');
const { range, rejection, until, useFolder } = require('../../support/streams');
const { $failAt } = require('../guarantees/tools');

const { $, $as_csv, $map, $partition, $watch, new_stream, run } = D;
const inFolder = useFolder();
const toFile = (name = 'out', ...more) => new_stream('write', { file: inFolder(name) }, ...more);
const read = (name = 'out') => (fs.existsSync(inFolder(name)) ? fs.readFileSync(inFolder(name), 'utf8') : '');
const rowOf = (n) => ({ n, text: `é, "${n}"` });

function linesOf(rows, settings) {
  const sink = [];
  core.pull(rows, core.$as_csv(settings), core.$drain({ sink }));
  return sink;
}
const textOf = (rows, settings) => Buffer.from(linesOf(rows, settings).join('')).toString();

let spy;
beforeEach(() => void (spy = jest.spyOn(FileWriter.prototype, 'gatherBytes')));
afterEach(() => spy.mockRestore());
const hasPrinted = () => spy.mock.calls.some(([bytes]) => bytes.length > 0);

test('the file has the bytes of the lines, whatever the cells and the settings', async () => {
  const unit = fc.constantFrom(
    ...'a1 ,;"\n\r\t=-+\'\x7f\x80\u07ff\u0800€\uffff😀\u{10ffff}',
    '\ud83d',
    '\ude00',
  );
  const cell = fc.oneof(
    { arbitrary: fc.string({ unit, maxLength: 6 }), weight: 8 },
    fc.constantFrom(null, undefined, true, -1, -Infinity, 2n, new Date(0), { a: [1] }, '€"'.repeat(500)),
  );
  const shapes = [
    ([a, b, c]) => ({ a, b, c }),
    ([a, b, c]) => ({ c, a, b }),
    ([a, b]) => ({ a, b }),
    (list) => list,
  ];
  const settings = fc.record({
    delimiter: fc.constantFrom(',', ';', '\t', '1', '§'),
    newline: fc.constantFrom('\n', '\r\n', '\r'),
    headers: fc.constantFrom(true, false, ['b', 'a', 'c']),
    escape_formulas: fc.boolean(),
    bom: fc.boolean(),
  });
  const table = fc.array(fc.tuple(cell, cell, cell), { minLength: 20, maxLength: 40 });
  const property = fc.asyncProperty(table, settings, fc.nat(3), async (cells, given, odd) => {
    const rows = range(300).map((n) => shapes[n > 100 && n % 50 < 5 ? odd : 0](cells[n % cells.length]));
    await run(rows, $as_csv(given), toFile());
    expect(read()).toBe(textOf(rows, given));
  });
  await fc.assert(property, { seed: 3, numRuns: 60 });
  expect(hasPrinted()).toBe(true);
});

test('a row may be larger than a page, and $(finish) below changes nothing', async () => {
  const rows = range(3000).map((n) => [n, n % 1000 === 999 ? '€'.repeat(600_000) : 'x']);
  await run(
    rows,
    $as_csv(),
    toFile(),
    $('finish', () => {}),
  );
  expect([read() === textOf(rows), hasPrinted()]).toEqual([true, true]);
});

test('a bad row is reported with its number, after all before it are written', async () => {
  const rows = range(5000).map((n) => (n === 4000 ? { n, text: new Map() } : rowOf(n)));
  const error = await rejection(run(rows, $as_csv(), toFile()));
  expect(error.message).toContain('row 4001 holds');
  expect([read(), hasPrinted()]).toEqual([textOf(rows.slice(0, 4000)), true]);
});

test.each([
  ['a step below the file', (seen) => [toFile(), $watch((line) => seen.push(line))]],
  ['a listener of the file', (seen) => [toFile().on('data', (line) => seen.push(line))]],
])('%s gets the lines', async (_name, below) => {
  const [rows, seen] = [range(3000).map(rowOf), []];
  await run(rows, $as_csv(), ...below(seen));
  expect([seen, read()]).toEqual([linesOf(rows), textOf(rows)]);
});

test('another encoding, and the hint lines, are applied to the lines', async () => {
  const rows = range(3000).map(rowOf);
  await run(rows, $as_csv(), toFile('wide', { encoding: 'utf16le' }));
  await run(rows, $as_csv(), new_stream('write', 'lines', { file: inFolder('spaced') }));
  expect(fs.readFileSync(inFolder('wide'), 'utf16le')).toBe(textOf(rows));
  expect(read('spaced')).toBe(`${linesOf(rows).join('\n')}\n`);
});

describe('among many targets', () => {
  const KEYS = 50;
  const keyOf = ({ n }) => n % KEYS;
  const $split = (make = () => $as_csv()) => $partition(keyOf, (key, name) => [make(key), toFile(name)]);
  const files = () => range(KEYS).map((key) => read(`${key}`));
  const rowsOf = (rows, key) => rows.filter((row) => keyOf(row) === key);
  const expected = (rows) => range(KEYS).map((key) => textOf(rowsOf(rows, key)));

  test('each file has its rows in order, with odd ones among them and more than may wait', async () => {
    const long = 'x'.repeat(300);
    const rows = range(50_000).map((n) => (n % 997 === 996 ? { text: '', n } : { n, text: long }));
    await run(rows, $split());
    expect([files().join() === expected(rows).join(), hasPrinted()]).toEqual([true, true]);
  });

  test('all before a failure above is written', async () => {
    const error = new Error('bad');
    expect(await rejection(run(range(10_000), $failAt(9000, error), $map(rowOf), $split()))).toBe(error);
    expect([files(), hasPrinted()]).toEqual([expected(range(9000).map(rowOf)), true]);
  });

  test('a bad row has its number in its own table', async () => {
    const rows = range(10_000).map((n) => (n === 9007 ? { n, text: new Map() } : rowOf(n)));
    expect((await rejection(run(rows, $split()))).message).toContain('row 181 holds');
    expect(read('7')).toBe(textOf(rowsOf(rows.slice(0, 9007), 7)));
  });

  test('a bad first row leaves the old file alone', async () => {
    fs.writeFileSync(inFolder('49'), 'old');
    const rows = range(10_000).map((n) => (n % KEYS === 49 ? Object.assign(new Map(), { n }) : rowOf(n)));
    expect((await rejection(run(rows, $split()))).code).toBe('ERR_BAD_ITEM');
    expect(read('49')).toBe('old');
  });

  test('all is written while the source is idle', async () => {
    const [source, rows] = [new_stream(), range(10_000).map(rowOf)];
    const running = run(source, $split());
    for (const row of rows) source.write(row);
    const texts = expected(rows);
    await until(() => files().every((text, key) => text.length === texts[key].length));
    expect([files(), hasPrinted()]).toEqual([texts, true]);
    source.end();
    await running;
  });

  test.each(['on', 'prependListener'])(
    'a listener that comes by %s misses nothing from then on',
    async (add) => {
      const [rows, writers, seen] = [range(20_000).map(rowOf), [], []];
      const listen = ({ n }) => void (n === 9000 && writers[7][add]('data', (line) => seen.push(line)));
      await run(
        rows,
        $watch(listen),
        $split((key) => (writers[key] = $as_csv())),
      );
      expect(seen.slice(-220)).toEqual(linesOf(rowsOf(rows, 7)).slice(-220));
      expect(files()).toEqual(expected(rows));
    },
  );
});
