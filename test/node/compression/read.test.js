const fs = require('node:fs');
const zlib = require('node:zlib');
const { $, $take, new_stream, run } = require('steamduct');
const { plainCrc32 } = require('../../../src/node/compression/crc32');
const { collect, from, openFiles, rejection, steady, useFolder } = require('../../support/streams');
const { ALL, eachFormat, FORMATS, hasZstd, linesOf, outcome, textOf } = require('./formats');

const at = useFolder();
const many = linesOf(30_000);
const saved = (name, ...parts) => (
  fs.writeFileSync(at(name), Buffer.concat(parts.map((part) => Buffer.from(part)))),
  at(name)
);
const read = (hint, file, settings) => outcome(new_stream('lines', hint, { file }, settings));

afterEach(() => expect(openFiles(at())).toEqual([]));

eachFormat(ALL, (format, { name, pack }) => {
  test.each([format, 'decompress'])("'%s' gives lines, text and bytes", async (hint) => {
    const file = saved(name, pack(textOf(many)));
    expect((await read(hint, file)).items.join()).toBe(many.join());
    expect((await collect(new_stream(hint, 'utf-8', { file }))).join('')).toBe(textOf(many));
    expect(Buffer.concat(await collect(new_stream(hint, { file }))).toString()).toBe(textOf(many));
  });

  test('chunks of any size, and no content, are read', async () => {
    for (const highWaterMark of [1, 2, 3, 7]) {
      expect(await read('decompress', saved(name, pack('a\nb\n')), { highWaterMark })).toEqual({
        items: ['a', 'b'],
      });
    }
    expect(await read(format, saved(name, pack('')))).toEqual({ items: [] });
  });

  test('a cut at any byte is an error, after whole lines only', async () => {
    const lines = linesOf(4);
    const packed = pack(textOf(lines));
    for (let length = 0; length < packed.length; length++) {
      const { items, error } = await read(format, saved(name, packed.subarray(0, length)));
      expect(error).toMatchObject({
        code: 'ERR_BAD_COMPRESSION',
        message: expect.stringContaining('cut off'),
      });
      expect(items).toEqual(lines.slice(0, items.length));
    }
  });

  test('all lines before a cut arrive', async () => {
    const packed = pack(textOf(many));
    const cut = packed.subarray(0, Math.floor(packed.length * 0.8));
    const { Z_SYNC_FLUSH, BROTLI_OPERATION_FLUSH, ZSTD_e_flush } = zlib.constants;
    const finishFlush = { gzip: Z_SYNC_FLUSH, brotli: BROTLI_OPERATION_FLUSH, zstd: ZSTD_e_flush }[format];
    const readable = FORMATS[format].unpack(cut, { finishFlush }).toString().split('\n').length - 1;
    const { items, error } = await read('decompress', saved(name, cut));
    expect(readable).toBeGreaterThan(15_000);
    expect(items.join()).toBe(many.slice(0, readable).join());
    expect(error.message).toContain(at(name));
  });

  test.each([['x'], ['more text\n'], ['\0\0hidden']])(
    '%j after the data is an error, after all lines',
    async (junk) => {
      const packed = pack('a\nb\n');
      for (const highWaterMark of [packed.length, 1, 1000]) {
        const { items, error } = await read(format, saved(name, packed, junk), { highWaterMark });
        expect(items).toEqual(['a', 'b']);
        expect(error).toMatchObject({
          code: 'ERR_BAD_COMPRESSION',
          message: expect.stringContaining('other bytes follow'),
        });
      }
    },
  );

  test('damage beyond what $take wants is no error', async () => {
    const file = saved(name, pack('a\nb\n'), 'junk');
    expect(await outcome(new_stream('lines', format, { file }).pipe($take(1)))).toEqual({ items: ['a'] });
  });

  test.each(['utf-8', 'latin1'])(
    "read as '%s', it gets an error that names 'decompress'",
    async (encoding) => {
      const file = saved(name, pack('a\n'));
      expect((await outcome(new_stream(encoding, { file }))).error.message).toContain("'decompress'");
      expect((await collect(new_stream('binary', { file }))).join('')).toBe(pack('a\n').toString('binary'));
    },
  );

  test('plain text is refused by its hint', async () => {
    expect((await read(format, saved(name, 'plain text, and no more\n'))).error.code).toBe(
      'ERR_BAD_COMPRESSION',
    );
  });

  test('a huge expansion goes no further ahead than a few chunks', async () => {
    const file = saved(name, pack(Buffer.alloc(64e6)));
    const before = process.memoryUsage().arrayBuffers;
    const stream = new_stream('decompress', { file });
    await new Promise((resolve) => stream.once('readable', resolve));
    expect((await steady(() => process.memoryUsage().arrayBuffers)) - before).toBeLessThan(16e6);
    let size = 0;
    for await (const chunk of stream) size += chunk.length;
    expect(size).toBe(64e6);
  });

  test('$take, a failure below and a signal close the file', async () => {
    const file = saved(name, pack(textOf(many)));
    const lines = () => new_stream('lines', 'decompress', { file }, { highWaterMark: 1000 });
    const taken = [];
    await run(
      lines(),
      $take(2),
      $((line, _send) => void taken.push(line)),
    );
    expect([taken, openFiles(at())]).toEqual([many.slice(0, 2), []]);
    const error = new Error('below');
    const failing = $((_line, _send) => {
      throw error;
    });
    expect([await rejection(run(lines(), failing)), openFiles(at())]).toEqual([error, []]);
    const stop = new AbortController();
    const aborted = run(
      lines(),
      $((_line, _send) => stop.abort()),
      { signal: stop.signal },
    );
    expect((await rejection(aborted)).name).toBe('AbortError');
  });

  test('when the source fails, the lines so far come first, and then its error', async () => {
    const error = new Error('source');
    const source = from(async function* () {
      yield pack(textOf(many));
      throw error;
    });
    const got = await outcome(new_stream('lines', format, { stream: source }));
    expect([got.items.length, got.error]).toEqual([many.length, error]);
  });

  test.each([['a\n'], [textOf(many)]])(
    "read as text with no hint, it gets an error that names 'decompress' (%#)",
    async (text) => {
      const { items, error } = await outcome(
        new_stream('lines', { file: saved(name, pack(text)) }, { highWaterMark: 4096 }),
      );
      expect([items, error.message]).toEqual([[], expect.stringContaining("'decompress'")]);
    },
  );
});

eachFormat(['gzip', 'zstd'], (format, { name, pack }) => {
  test.each([1, 5, 100_000])('joined parts are all read, in chunks of %i', async (highWaterMark) => {
    const file = saved(
      name,
      ...['a\nb', '', 'c\n', 'd\n'.repeat(20_000), 'e\n', 'f'].map((part) => pack(part)),
    );
    const { items, error } = await read('decompress', file, { highWaterMark });
    expect([items.join(''), items.length, error]).toEqual([`abc${'d'.repeat(20_000)}ef`, 20_004, undefined]);
  });

  test('a cut in the second part is an error', async () => {
    for (let length = 1; length < pack('b\n').length; length++) {
      const { items, error } = await read(format, saved(name, pack('a\n'), pack('b\n').subarray(0, length)));
      expect([items[0], error.message]).toEqual(['a', expect.stringContaining('cut off')]);
    }
  });
});

eachFormat(['zstd'], (format, { name, pack }) => {
  test('frames without data are passed over', async () => {
    const skippable = [0x5a, 0x2a, 0x4d, 0x18, 3, 0, 0, 0, 1, 2, 3];
    const file = saved(name, skippable, pack('a\n'), skippable, pack('b\n'), skippable);
    expect(await read('decompress', file)).toEqual({ items: ['a', 'b'] });
  });

  test('a wrong checksum is an error', async () => {
    const packed = pack('a\n', { params: { [zlib.constants.ZSTD_c_checksumFlag]: 1 } });
    expect(await read(format, saved(name, packed))).toEqual({ items: ['a'] });
    packed[packed.length - 1] ^= 1;
    expect(await read(format, saved(name, packed))).toMatchObject({
      items: ['a'],
      error: { code: 'ERR_BAD_COMPRESSION' },
    });
  });
});

(hasZstd ? test.skip : test)('where Node has no zstd, the error names the version that does', async () => {
  const expected = { code: 'ERR_NEEDS_NODE', message: expect.stringContaining('22.15') };
  expect(() => new_stream('zstd', { file: at('a') })).toThrow(expect.objectContaining(expected));
  expect(() => new_stream('write', 'zstd', { file: at('a') })).toThrow(expect.objectContaining(expected));
  expect((await read('decompress', saved('a', [0x28, 0xb5, 0x2f, 0xfd, 0x20, 0]))).error).toMatchObject(
    expected,
  );
});

describe("gzip's framing", () => {
  const packed = zlib.gzipSync('a\nb\n');

  test('zeros that fill a block are no data, and hide no member', async () => {
    expect(await read('gzip', saved('a', packed, Buffer.alloc(500), packed, [0]))).toEqual({
      items: ['a', 'b', 'a', 'b'],
    });
  });

  test.each([8, 1])('a wrong byte %i before the end is an error', async (back) => {
    const bad = Buffer.from(packed);
    bad[bad.length - back] ^= 1;
    expect((await read('gzip', saved('a', bad))).error.message).toMatch(
      /damaged \(a wrong checksum or length/,
    );
  });

  test('a header may have every optional field', async () => {
    const header = Buffer.from([
      0x1f,
      0x8b,
      8,
      30,
      0,
      0,
      0,
      0,
      0,
      3,
      2,
      0,
      0,
      9,
      ...Buffer.from('name\0comment\0'),
    ]);
    const sum = Buffer.alloc(2);
    sum.writeUInt16LE(plainCrc32(header, 0) & 0xffff);
    const file = saved('a', header, sum, packed.subarray(10));
    expect(zlib.gunzipSync(fs.readFileSync(file)).toString()).toBe('a\nb\n');
    for (const highWaterMark of [1, 1000])
      expect(await read('gzip', file, { highWaterMark })).toEqual({ items: ['a', 'b'] });
    expect((await read('gzip', saved('a', header, [0, 0], packed.subarray(10)))).error.message).toMatch(
      /of a header/,
    );
  });

  test('the plain checksum is that of gzip', () => {
    expect(plainCrc32(Buffer.from('b\n'), plainCrc32(Buffer.from('a\n'), 0))).toBe(
      packed.readUInt32LE(packed.length - 8),
    );
  });
});

test.each(['', 'a', '\x1f', '(', 'P*M', 'plain\n'])("'decompress' passes %j as it is", async (text) => {
  const chunks = await collect(new_stream('decompress', { file: saved('a.gz', text) }, { highWaterMark: 2 }));
  expect(chunks.join('')).toBe(text);
});

test('text whose name ends in .br is read as text', async () => {
  expect(await collect(new_stream('lines', { file: saved('example.com.br', 'one\ntwo\n') }))).toEqual([
    'one',
    'two',
  ]);
});

test.each([
  [['gzip', 'brotli'], /do not go together/],
  [['gzip', 'decompress'], /do not go together/],
  [['write', 'decompress'], /is for reading/],
  [['append', 'brotli'], /nothing can be appended to brotli/],
  [['append', 'atomic', 'brotli'], /nothing can be appended to brotli/],
])('%j is refused at the call', (hints, message) => {
  expect(() => new_stream(...hints, { file: at('a') })).toThrow(message);
});
