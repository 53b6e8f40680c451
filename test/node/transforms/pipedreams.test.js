const { PassThrough, Readable, Writable } = require('node:stream');
const D = require('steamduct');

afterEach(() => jest.restoreAllMocks());

test.each([
  ['a source of ours', D.new_stream({ values: [] }), true, false],
  ['a Readable', new Readable(), true, false],
  ['a Writable', new Writable(), false, true],
  ['a PassThrough', new PassThrough(), false, false],
  ['a stage of ours', D.$pass(), false, false],
  ['null', null, false, false],
])('%s is read-only: %p', (_name, value, ...expected) => {
  expect([D.isa_readonly_stream(value), D.isa_writeonly_stream(value)]).toEqual(expected);
});

test.each([[null], [{ keys: ['b'], width: 3 }]])(
  '$show_table(%j) prints the table and passes the items on',
  async (settings) => {
    const log = jest.spyOn(console, 'log').mockImplementation(() => {});
    const rows = [
      { a: 1, b: '%s' },
      { a: 2, b: 'y' },
    ];
    expect(await D.new_stream({ values: rows }).pipe(D.$show_table(settings)).toArray()).toEqual(rows);
    const lines = await D.new_stream({ values: rows })
      .pipe(D.$tabulate(settings ?? {}))
      .toArray();
    expect(log.mock.calls).toEqual(lines.map((line) => ['%s', line]));
  },
);

test('null is the default title', async () => {
  const error = jest.spyOn(console, 'error').mockImplementation(() => {});
  await D.run([1], D.$benchmark(null), D.$stop_time(null));
  expect(error.mock.calls.map(([, line]) => line.split(':')[0])).toEqual(['$benchmark', '$stop_time']);
});
