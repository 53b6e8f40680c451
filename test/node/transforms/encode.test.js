const { createGzip, gunzipSync } = require('node:zlib');
const fc = require('fast-check');
const D = require('steamduct');
const { Encoder } = require('../../../src/node/bytes/encoder');
const { collect, from, numbers, range, rejection } = require('../../support/streams');

const encode = async (items, encoding) => Buffer.concat(await collect(from(items).pipe(D.$encode(encoding))));

describe('$encode', () => {
  test('is in byte mode, and gathers small items into few Buffers', async () => {
    const lines = range(20_000).map((n) => `${n}\n`);
    const chunks = [];
    const stream = from(lines).pipe(D.$encode());
    await D.run(stream.on('data', (chunk) => chunks.push(chunk)));
    expect(stream.readableObjectMode).toBe(false);
    expect(chunks.every(Buffer.isBuffer)).toBe(true);
    expect(chunks.length).toBeLessThan(2000);
    expect(Buffer.concat(chunks).toString()).toBe(lines.join(''));
  });

  test('keeps text and bytes in order, and gives nothing for nothing', async () => {
    expect(String(await encode(['a', Uint8Array.of(98), '', Buffer.from('c'), 'é']))).toBe('abcé');
    expect(await encode([])).toEqual(Buffer.alloc(0));
  });

  test('does not wait for company', async () => {
    const stream = D.$encode();
    expect(String(await new Promise((resolve) => stream.once('data', resolve).write('a')))).toBe('a');
  });

  test('feeds a compressor', async () => {
    const chunks = await collect(from(['a', 'é']).pipe(D.$encode('latin1')).pipe(createGzip()));
    expect([...gunzipSync(Buffer.concat(chunks))]).toEqual([0x61, 0xe9]);
  });

  test('lets an early end through', async () => {
    const [first] = await collect(from(numbers()).pipe(D.$as_line()).pipe(D.$encode()).pipe(D.$take(1)));
    expect(String(first)).toMatch(/^0\n/);
  });

  test.each([
    ['utf8', 5, '$as_line()'],
    ['ascii', 'é', 'cannot hold the "é"'],
    ['latin1', '€', 'cannot hold the "€"'],
    ['hex', 'xy', 'cannot hold the "x"'],
    ['hex', 'a', 'half a byte'],
    ['base64', '!', 'cannot hold the "!"'],
  ])('in %s refuses %p, after the items before it', async (encoding, item, message) => {
    const seen = [];
    const error = await rejection(
      D.run(
        from(['abcd', item]),
        D.$encode(encoding),
        D.$watch((chunk) => seen.push(chunk)),
      ),
    );
    expect(error).toMatchObject({ code: 'ERR_BAD_ITEM', message: expect.stringContaining(message) });
    expect(Buffer.concat(seen)).toEqual(Buffer.from('abcd', encoding));
  });

  test('refuses an encoding that Node cannot write', () => {
    expect(() => D.$encode('shift_jis')).toThrow("$encode: the encoding must be one of 'utf8'");
  });
});

describe('Encoder', () => {
  function bytesOf(encoder, batches) {
    const chunks = batches.flatMap((items) => {
      expect(encoder.add(items)).toEqual({ count: items.length });
      return encoder.take();
    });
    encoder.end();
    return Buffer.concat([...chunks, ...encoder.take()]);
  }

  test.each(['utf8', 'utf16le', 'latin1', 'hex', 'base64', 'base64url'])(
    "gives Node's %s bytes wherever the text is cut",
    (encoding) => {
      const texts = encoding.startsWith('utf')
        ? fc.string({ unit: 'binary' })
        : fc.uint8Array().map((bytes) => Buffer.from(bytes).toString(encoding));
      const property = fc.property(texts, fc.integer({ min: 1, max: 5 }), (text, size) => {
        const pieces = text.match(new RegExp(`[^]{1,${size}}`, 'g')) ?? [];
        const batches = pieces.map((piece) => [piece]);
        expect(bytesOf(new Encoder('test', encoding, 'fix'), batches)).toEqual(Buffer.from(text, encoding));
      });
      fc.assert(property, { seed: 1 });
    },
  );

  test('reads on after the padding of base64', () => {
    expect(String(bytesOf(new Encoder('test', 'base64', 'fix'), [['YQ==', 'Yg=\n'], ['=Yw']]))).toBe('abc');
  });

  test('without a fix makes a line of each item', () => {
    const batches = [
      ['a', ''],
      [{ b: 1 }, Buffer.from('c'), D.NULL],
    ];
    expect(String(bytesOf(new Encoder('test', 'utf8', undefined), batches))).toBe('a\n\n{"b":1}\nc\nnull\n');
  });

  test('counts the bytes that wait, and does not copy large chunks', () => {
    const encoder = new Encoder('test', 'utf8', 'fix');
    const large = Buffer.alloc(1_000_000);
    encoder.add([large, 'é']);
    expect(encoder.size).toBe(1_000_002);
    expect(encoder.take()[0] === large).toBe(true);
    expect(encoder.size).toBe(0);
  });
});
