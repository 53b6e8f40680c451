const { PassThrough, Readable } = require('node:stream');
const D = require('steamduct');
const { collect, from } = require('../../support/streams');
const { thrown } = require('../guarantees/tools');

const { define_kind, new_stream } = D;
const file = '/dev/null';

test.each([
  [['wirte', { file }], /wirte/, /write/],
  [['out.txt'], /out\.txt/, /file/],
  [['write', 'out.txt'], /out\.txt/, /file/],
  [['write'], /write/, /file/],
  [[{ flie: file }], /flie/, /file/],
  [['read', 'write', { file }], /read/, /write/],
  [['utf8', 'hex', { file }], /utf8/, /hex/],
  [['atomic', { file }], /atomic/, /write/],
  [['lines', { values: [] }], /lines/, /values/],
  [['devnull', { file }], /devnull/, /read/],
  [['sync', { transform: (_a, _b) => {} }], /sync/, /async/],
  [[{ file, text: 'a' }], /file/, /text/],
  [[{ file, encoding: 'utf8' }], /encoding/, /setting/],
  [[{ file }, 'write'], /write/, /hint/],
  [[['write'], { file }], /write/, /hint/],
  [[[1, 2]], /1/, /values/],
  [[{ file }, { strat: 1 }], /strat/, /start/],
  [[{ file }, {}, {}], /new_stream/, /setting/],
  [[{ file }, { mkdir: true }], /mkdir/, /start|write/],
  [[{ file }, { matcher: ',' }], /matcher/, /lines/],
  [['write', { file }, { mkdir: 'yes' }], /mkdir/, /true/],
  [[{ file }, { start: -1 }], /start/, /-1/],
  [[{ file }, { start: 5, end: 2 }], /start|end/, /5|2/],
  [[{ file }, { encoding: 'klingon' }], /klingon/, /utf/i],
  [[{ file }, { signal: {} }], /signal/, /AbortSignal/],
  [[{ file }, { highWaterMark: -1 }], /highWaterMark/, /-1/],
  [[{ file: undefined }], /undefined/, /file/],
  [[{ file: '' }], /file/, /path|string/],
  [[{ file: 42 }], /42/, /path|string/],
  [[{ file: new URL('ftp://localhost/a') }], /ftp/, /file:/],
  [[{ text: 42 }], /42/, /string/],
  [[{ values: 42 }], /42/, /iterable/],
  [[{ values: {} }], /values/, /iterable/],
  [[{ values: Promise.resolve([]) }], /values/, /iterable/],
  [[{ values: [] }, { nonsense: 1 }], /nonsense/, /highWaterMark/],
  [[{ pipeline: 'a' }], /pipeline/, /list/],
  [[{ duct: 42 }], /42/, /duct/],
  [[{ duct: new PassThrough() }], /duct/, /step|pipeline/],
  [[{ transform: 42 }], /42/, /function/],
  [[{ duplex: [new PassThrough()] }], /duplex/, /readable/],
  [[{ duplex: [Readable.from([]), new PassThrough()] }], /duplex/, /writable/],
])('new_stream(...%p) names the cause and the fix', (args, cause, fix) => {
  const { code, message } = thrown(() => new_stream(...args));
  expect(code).toBe('ERR_BAD_ARGUMENT');
  expect(message).toMatch(cause);
  expect(message).toMatch(fix);
});

test('settings that are undefined are left out', async () => {
  expect(await collect(new_stream({ file }, undefined))).toEqual([]);
  expect(await collect(new_stream({ file }, { start: undefined, encoding: undefined }))).toEqual([]);
});

describe('define_kind', () => {
  test('hands the factory its seed, hints and settings', async () => {
    define_kind('echo', (...args) => from([args]));
    expect(await collect(new_stream('a', 'b', { echo: 0 }, { c: 1 }))).toEqual([[0, ['a', 'b'], { c: 1 }]]);
    expect(await collect(new_stream({ echo: null }))).toEqual([[null, [], {}]]);
  });

  test('a kind may give a foreign stream', async () => {
    define_kind('foreign', (seed) => Readable.from(seed));
    expect(await collect(new_stream({ foreign: [1, 2] }).pipe(D.$pass()))).toEqual([1, 2]);
  });

  test('a new kind is listed among the known ones', () => {
    define_kind('listed', () => new_stream());
    expect(thrown(() => new_stream({ unknown: 1 })).message).toContain('listed');
  });

  test('a factory that gives no stream is named', () => {
    define_kind('hollow', () => 42);
    expect(thrown(() => new_stream({ hollow: 1 })).message).toMatch(/hollow.*42/);
  });

  test.each([
    ['file', () => new_stream()],
    ['', () => new_stream()],
    [42, () => new_stream()],
    ['fine', 42],
  ])('define_kind(%p, %p) is refused', (name, factory) => {
    expect(thrown(() => define_kind(name, factory))).toMatchObject({
      code: 'ERR_BAD_ARGUMENT',
      message: expect.stringMatching(/^define_kind/),
    });
  });

  test.each(['constructor', 'toString'])('%s is no kind', (name) => {
    expect(thrown(() => new_stream({ [name]: 1 })).code).toBe('ERR_BAD_ARGUMENT');
  });
});
