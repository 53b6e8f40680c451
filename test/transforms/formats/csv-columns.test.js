const fc = require('fast-check');
const { z } = require('zod');
const v = require('valibot');
const { $parse_csv } = require('steamduct/core');
const { run } = require('./helpers');
const { reading } = require('./tables');

/** What a column of this type makes of a cell, or else the message. */
function convert(type, cell, settings) {
  let message;
  const on_error = (error) => (message = error.message);
  const [row] = run([`k,x\n1,"${cell}"\n`], $parse_csv({ columns: { x: type }, on_error, ...settings }));
  return row ? row.x : { message };
}
const refused = (pattern) => ({ message: expect.stringMatching(pattern) });

test('picks and converts, whatever the case and spaces of the names', () => {
  const columns = { paid: 'boolean', id: 'integer', note: 'optional.text', day: 'optional.date' };
  const { rows, doubts } = reading(' ID ,other,Paid,NOTE,day\n7,x,yes,,2024-03-14\n8,y,no, hi,\n', {
    columns,
  });
  expect([rows.map(Object.entries), doubts]).toEqual([
    [
      { paid: true, id: 7, note: null, day: new Date('2024-03-14') },
      { paid: false, id: 8, note: ' hi', day: null },
    ].map(Object.entries),
    [],
  ]);
});

test('finds the header by its names, and takes given names', () => {
  const columns = { sum: 'number' };
  expect(reading('Account,123\nFrom,May\nday,text,sum\n1,x,2.5\n', { columns }).rows).toEqual([{ sum: 2.5 }]);
  expect(reading('x,2\n', { columns, headers: ['text', 'sum'] }).rows).toEqual([{ sum: 2 }]);
});

test('keeps a row whose only content is in a column that is not picked', () => {
  const { rows } = reading(`a,b,c\n${'1,2,3\n'.repeat(9)},x,\n,"",\n`, { columns: { a: 'optional.text' } });
  expect(rows.slice(9)).toEqual([{ a: null }]);
});

test.each(['id,name\n1,Ann\n', 'id,name'])('a missing column fails at the header of %j', (content) => {
  const { rows, error } = reading(content, { columns: { id: 'text', price: 'text' }, on_error() {} });
  expect([rows, error.code, error.line]).toEqual([[], 'ERR_MISSING_COLUMN', 1]);
  expect(error.message).toMatch(/no column "price". It has "id", "name"/);
});

test('a name that fits two columns is an error, unless one is spelled so', () => {
  expect(reading('ID,Id\n1,2', { columns: { id: 'text' } }).error.message).toMatch(
    /more than one column "id"/,
  );
  expect(reading('ID,id\n1,2', { columns: { id: 'text' } }).rows).toEqual([{ id: '2' }]);
});

test("a bad cell's error has its line, column and row", () => {
  const errors = [];
  const settings = { columns: { n: 'integer' }, on_error: (error) => errors.push(error) };
  expect(run(['t,N\n"a\nb",1\nc,12abc\nd,3\n'], $parse_csv(settings))).toEqual([{ n: 1 }, { n: 3 }]);
  expect(errors).toMatchObject([{ code: 'ERR_BAD_ROW', line: 4, column: 'n', raw: 'c,12abc' }]);
});

test.each([
  ['number', ' -1.5 ', -1.5],
  ['number', '+.5', 0.5],
  ['number', '1E3', 1000],
  ['number', '−2', -2],
  ['number', '1,234,567.5', 1234567.5],
  ['number', '12,34,567', 1234567],
  ['number', "1'234.5", 1234.5],
  ['number', '1.234,5', 1234.5, { decimal: ',' }],
  ['number', '1\u00a0234,5', 1234.5, { decimal: ',' }],
  ['integer', '1.234', 1234, { decimal: ',' }],
  ['integer', '1.5e3', 1500],
  ['integer', '012.00', 12],
  ['integer', '-9007199254740991', -9007199254740991],
  ['boolean', 'TRUE', true],
  ['boolean', ' No ', false],
  ['boolean', '0', false],
  ['optional.number', ' ', null],
  ['text', '', ''],
])('%s reads %j as %p', (...[type, cell, value, settings]) => {
  expect(convert(type, cell, settings)).toBe(value);
});

test('bigint keeps every digit', () => {
  expect(['-1234567890123456789', '1,000e18'].map((cell) => `${convert('bigint', cell)}n`)).toEqual([
    '-1234567890123456789n',
    '1000000000000000000000n',
  ]);
});

test.each([
  ['2024-02-29', '2024-02-29T00:00Z'],
  ['0024-03-01', '0024-03-01T00:00Z'],
  ['2024-03-14T09:30:15.1239', '2024-03-14T09:30:15.123Z'],
  ['2024-03-14 09:30:00+02:00', '2024-03-14T07:30Z'],
  ['2024/3/4 12:05 AM', '2024-03-04T00:05Z'],
  ['14 Mar 2024', '2024-03-14T00:00Z'],
  ['14-MAR-2024 1:00 pm', '2024-03-14T13:00Z'],
  ['September 1st, 2024', '2024-09-01T00:00Z'],
  ['Thu, 14 Mar 2024 09:30:00 GMT', '2024-03-14T09:30Z'],
  ['03/04/2024', '2024-04-03T00:00Z', 'dmy'],
  ['3.4.2024 18:00', '2024-03-04T18:00Z', 'mdy'],
  ['2024-03-04', '2024-03-04T00:00Z', 'dmy'],
])('date reads %j as %s', (...[cell, time, date_order]) => {
  expect(convert('date', cell, { date_order })).toEqual(new Date(time));
});

test.each([
  ...['12abc', '0x10', 'NaN', 'Infinity', '.', '-', '1,23.5', '1 2', '1e'].map((cell) => [
    'number',
    cell,
    /no number/,
  ]),
  ['number', '', /is empty.*optional.number/],
  ['number', '1,5', /set decimal: ','/],
  ['number', '0,123', /set decimal: ','/],
  ['number', '1e999', /too large/],
  ['number', '9007199254740993', /bigint/],
  ['integer', '9007199254740992', /bigint/],
  ['integer', '1.0000000000000000001', /no whole number/],
  ['bigint', '1e99999999', /exponent/],
  ['boolean', 'maybe', /no truth value/],
  ['date', '2023-02-29', /no day/],
  ['date', '30 Feb 2024', /no day/],
  ['date', '2024-13-01', /no day/],
  ['date', '2024-01-01 25:00', /no time/],
  ['date', '2024-01-01 10:00 PST', /no date/],
  ['date', '03/04/2024', /date_order/],
  ['date', '14-Mar-24', /four digits/],
  ['date', '45365', /no date/],
])('%s refuses %j', (type, cell, message) => expect(convert(type, cell)).toEqual(refused(message)));

test('between semicolons, 1,234 needs decimal', () => {
  const columns = { x: 'number' };
  expect(reading('k;x\na;1,234\n', { columns }).error.message).toMatch(/Set decimal/);
  expect(reading('k;x\na;1,234\n', { columns, decimal: ',' }).rows).toEqual([{ x: 1.234 }]);
});

test('numbers and dates are those that JavaScript reads', () => {
  const amount = fc.tuple(fc.integer(), fc.nat(99999)).map((parts) => parts.join('.'));
  const date = fc.date({ min: new Date('0000-01-01'), max: new Date('9999-12-31'), noInvalidDate: true });
  fc.assert(
    fc.property(amount, date, (text, time) => {
      const day = time.toISOString().slice(0, 10);
      expect(convert('number', text)).toBe(Number(text));
      expect([convert('date', time.toISOString()), convert('date', day)]).toEqual([time, new Date(day)]);
    }),
    { seed: 20240131, numRuns: 300 },
  );
});

test('a function converts, and refuses by throwing', () => {
  const cause = new Error('not ours');
  const errors = [];
  const tags = (text) => {
    if (text === 'x') throw cause;
    return text.split('+');
  };
  const settings = { columns: { tags }, on_error: (error) => errors.push(error) };
  expect(run(['tags\na+b\nx\n'], $parse_csv(settings))).toEqual([{ tags: ['a', 'b'] }]);
  expect(errors).toMatchObject([{ line: 3, column: 'tags', cause }]);
});

test.each([
  ['zod', z.coerce.number().min(5)],
  ['valibot', v.pipe(v.string(), v.transform(Number), v.minValue(5))],
])('a schema of %s converts and refuses', (_, schema) => {
  expect([convert(schema, '7'), convert(schema, '3')]).toEqual([
    7,
    refused(/"3".*does not fit its schema.*5/),
  ]);
});

test('schema gets the typed row', () => {
  const schema = z.object({ n: z.number().max(5) }).transform(({ n }) => 2 * n);
  const { rows, error } = reading('n\n4\n6\n', { columns: { n: 'integer' }, schema });
  expect([rows, error.line, error.raw]).toEqual([[8], 3, '6']);
});

test('a promise is refused, and is no bad row', () => {
  const columns = { n: () => Promise.reject(new Error('late')) };
  expect(reading('n\n1\n', { columns, on_error() {} }).error.code).toBe('ERR_ASYNC_FUNCTION');
});

test.each([
  [{ columns: ['a'] }, /columns must be an object/],
  [{ columns: { a: 'int' } }, /column "a" must be one of 'text'/],
  [{ columns: { a: async () => 1 } }, /column "a" is async/],
  [{ columns: { a: 'text' }, headers: false }, /beside columns/],
  [{ decimal: ';' }, /decimal must be/],
  [{ date_order: 'dd/mm' }, /date_order must be/],
])('refuses %j at the call', (settings, message) => expect(() => $parse_csv(settings)).toThrow(message));
