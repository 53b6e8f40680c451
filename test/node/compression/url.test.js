const { once } = require('node:events');
const { createServer } = require('node:http');
const { buffer } = require('node:stream/consumers');
const zlib = require('node:zlib');
const { new_stream, run } = require('steamduct');
const { ALL, eachFormat, outcome } = require('./formats');

let server;
afterEach(() => server.close().closeAllConnections());

async function serve(handler, path = '/a') {
  await once((server = createServer(handler).listen(0, '127.0.0.1')), 'listening');
  return `http://127.0.0.1:${server.address().port}${path}`;
}

const answering = (coding, body, path) =>
  serve(
    (_request, response) => response.writeHead(200, coding && { 'content-encoding': coding }).end(body),
    path,
  );

eachFormat(ALL, (format, { name, pack, unpack }) => {
  test.each(['write', 'append'])("'%s' compresses the body", async (action) => {
    let body;
    const url = await serve(async (request, response) => ((body = await buffer(request)), response.end()));
    await run(['a', 'b'], new_stream(action, 'lines', format, { url }));
    expect(unpack(body).toString()).toBe('a\nb\n');
  });

  test.each([format, 'decompress'])("'%s' reads a compressed file", async (hint) => {
    const url = await answering(undefined, pack('a\nb\n'), `/${name}?v=1`);
    expect(await outcome(new_stream('lines', hint, { url }))).toEqual({ items: ['a', 'b'] });
  });

  test.each([format, 'decompress'])(
    "'%s' unpacks once what has its own format as the coding",
    async (hint) => {
      const url = await answering(format === 'brotli' ? 'br' : format, pack('a\n'), `/${name}`);
      expect(await outcome(new_stream('lines', hint, { url }))).toEqual({ items: ['a'] });
    },
  );
});

const { gzipSync: gzip, brotliCompressSync: br, deflateSync, deflateRawSync } = zlib;

test.each([
  ['br', br('a\n')],
  ['X-GZIP', gzip('a\n')],
  ['deflate', deflateSync('a\n')],
  ['deflate', deflateRawSync('a\n')],
  ['identity', 'a\n'],
  ['gzip, br', br(gzip('a\n'))],
  ['br', br(gzip('a\n'))],
])("'decompress' goes by content-encoding: %s (%#)", async (coding, body) => {
  const url = await answering(coding, body);
  expect(await outcome(new_stream('lines', 'decompress', { url }))).toEqual({ items: ['a'] });
});

test('a coding with no body is no error', async () => {
  const url = await answering('gzip', '');
  expect(await outcome(new_stream('decompress', { url }))).toEqual({ items: [] });
});

test("a coded body that is read as text gets an error that names 'decompress'", async () => {
  const url = await answering('br', br('a\n'));
  expect((await outcome(new_stream('lines', { url }))).error.message).toContain("'decompress'");
});

test('a broken connection gives the lines so far, and then its own error', async () => {
  const url = await serve((_request, response) =>
    response.write(gzip('a\nb\nc').subarray(0, -8), () => response.socket.end()),
  );
  const { items, error } = await outcome(new_stream('lines', 'decompress', { url }));
  expect([items, error.code]).toEqual([['a', 'b'], 'ERR_BODY_CUT']);
});
