const { randomBytes } = require('node:crypto');
const fc = require('fast-check');
const D = require('steamduct');
const { collect, rejection, runScript, sleep, until } = require('../../support/streams');
const { useServers } = require('./servers');

const serve = useServers();
const BODY = Buffer.from('0123456789abcdefghij');
const LONG_AGO = 'Mon, 01 Jan 2024 00:00:00 GMT';
const retry = { times: 3, delay: 1 };

/** The bytes that a read sends, and its error if it has one. */
async function read(url, settings = { retry }) {
  const chunks = [];
  const $keep = D.$watch((chunk) => chunks.push(chunk));
  const error = await D.run(D.new_stream({ url }, settings), $keep).catch((thrown) => thrown);
  return { text: Buffer.concat(chunks).toString('latin1'), code: error?.code };
}

/** Answers as a server of files does, and hangs up after `cut` bytes of the body. */
function answer(request, response, options = {}) {
  const {
    body = BODY,
    headers = { etag: '"a"' },
    cut,
    hasRanges = true,
    isChunked,
    most = Infinity,
  } = options;
  const { range, 'if-range': condition } = request.headers;
  const isCurrent = [undefined, headers.etag, headers['last-modified']].includes(condition);
  const [, from, to] = (hasRanges && (isCurrent || options.isCareless) && /(\d+)-(\d*)/.exec(range)) || [];
  if (from >= body.length)
    return response.writeHead(416, { 'content-range': `bytes */${body.length}` }).end();
  const part = from
    ? body.subarray(Number(from), Math.min(to ? Number(to) + 1 : Infinity, Number(from) + most))
    : body;
  response.writeHead(from ? 206 : 200, {
    ...headers,
    ...(!isChunked && { 'content-length': part.length }),
    ...(from && { 'content-range': `bytes ${from}-${Number(from) + part.length - 1}/${body.length}` }),
  });
  if (cut === undefined) return response.end(part);
  response.flushHeaders();
  response.write(part.subarray(0, cut), () => request.socket.end());
}

/** A server that answers each request in the next of these ways, and then as the last. */
const serveInTurn = (...ways) =>
  serve((request, response) => {
    const way = ways.length > 1 ? ways.shift() : ways[0];
    if (typeof way === 'number') response.writeHead(way).end('a page');
    else if (typeof way === 'function') way(request, response);
    else answer(request, response, way);
  });

const rangesOf = (requests) => requests.map(({ headers }) => [headers.range, headers['if-range']]);
const whole = { text: String(BODY), code: undefined };

describe('a read is tried again', () => {
  test.each([408, 429, 500, 503, ({ socket }) => socket.destroy()])('after %p', async (way) => {
    const { url, requests } = await serveInTurn(way, way, {});
    expect([await read(url), requests.length]).toEqual([whole, 3]);
  });

  test('after a timeout', async () => {
    const { url } = await serveInTurn(() => {}, {});
    expect(await read(url, { retry: { times: 20, delay: 1 }, timeout: 100 })).toEqual(whole);
  });

  test.each([
    [404, { retry }, 1],
    [503, {}, 1],
    [503, { retry }, 4],
    [503, { retry: 1 }, 2],
  ])('for %i with %j, to %i requests in all', async (status, settings, count) => {
    const { url, requests } = await serveInTurn(status);
    expect([await read(url, settings), requests.length]).toEqual([
      { text: '', code: 'ERR_HTTP_STATUS' },
      count,
    ]);
  });

  test.each([
    ['its own delay', { times: 1, delay: 3_600_000 }, {}],
    ['a Retry-After in seconds', retry, { 'retry-after': '50' }],
    [
      "a Retry-After on the server's clock",
      retry,
      { date: LONG_AGO, 'retry-after': LONG_AGO.replace(':00 ', ':50 ') },
    ],
  ])('only after %s, which an abort ends', async (_name, setting, headers) => {
    const { url, requests } = await serve((_request, response) => response.writeHead(429, headers).end());
    const controller = new AbortController();
    const reading = read(url, { retry: setting, signal: controller.signal });
    await until(() => requests.length > 0);
    await sleep(100);
    controller.abort();
    expect([(await reading).code, requests.length]).toEqual(['ABORT_ERR', 1]);
  });

  test('in a process that has nothing else to wait for', async () => {
    const { url } = await serveInTurn(503, {});
    const script = (D, url) =>
      D.run(D.new_stream({ url }, { retry: { times: 1, delay: 50 } }), process.stdout);
    expect(await runScript(script, url)).toMatchObject({ stdout: String(BODY), status: 0 });
  });
});

describe('a cut body is resumed', () => {
  test.each([
    [{ etag: '"a"' }, '"a"'],
    [{ 'last-modified': LONG_AGO }, LONG_AGO],
  ])('by its validator %j', async (headers, validator) => {
    const { url, requests } = await serveInTurn({ headers, cut: 5 }, 503, { headers, cut: 4 }, { headers });
    expect(await read(url)).toEqual(whole);
    expect(rangesOf(requests.slice(2))).toEqual([
      ['bytes=5-', validator],
      ['bytes=9-', validator],
    ]);
  });

  test.each([[{}], [{ etag: 'W/"a"' }], [{ date: LONG_AGO, 'last-modified': LONG_AGO }]])(
    'with %j, which vouches for nothing, by reading it again and comparing',
    async (headers) => {
      const same = await serveInTurn({ headers, cut: 5 }, { headers, cut: 3 }, { headers });
      expect(await read(same.url)).toEqual(whole);
      expect(rangesOf(same.requests).flat().filter(Boolean)).toEqual([]);
      const other = await serveInTurn({ headers, cut: 5 }, { headers, body: Buffer.from(BODY).reverse() });
      expect(await read(other.url)).toEqual({ text: '01234', code: 'ERR_RESOURCE_CHANGED' });
    },
  );

  test("within the user's range", async () => {
    const { url, requests } = await serveInTurn({ cut: 2 }, {});
    expect(await read(url, { retry, headers: { range: 'bytes=10-14' } })).toEqual({ text: 'abcde' });
    expect(requests[1].headers.range).toBe('bytes=12-14');
  });

  test('when only its last chunk was missing', async () => {
    const { url } = await serveInTurn({ isChunked: true, cut: BODY.length }, {});
    expect(await read(url)).toEqual(whole);
  });

  test('where it came from, or by a new redirect if that has expired', async () => {
    const to = (location) => (_request, response) => response.writeHead(302, { location }).end();
    const { url, requests } = await serveInTurn(to('/a?key=1'), { cut: 5 }, 403, to('/a?key=2'), {});
    expect(await read(url)).toEqual(whole);
    expect(requests.map((request) => request.url)).toEqual(['/', '/a?key=1', '/a?key=1', '/', '/a?key=2']);
    const moved = await serveInTurn(to('/a'), { cut: 5 }, 404, to('/b'), {});
    expect(await read(moved.url)).toEqual({ text: '01234', code: 'ERR_RESOURCE_CHANGED' });
  });

  test('as often as there are tries', async () => {
    const { url } = await serveInTurn({ cut: 2 });
    expect(await read(url)).toEqual({ text: '01234567', code: 'ERR_BODY_CUT' });
  });

  test('in the middle of a line and of a character', async () => {
    const body = Buffer.from('é\nü\n');
    const { url } = await serveInTurn({ body, cut: 4 }, { body });
    expect(await collect(D.new_stream('lines', { url }, { retry }))).toEqual(['é', 'ü']);
  });

  test('byte for byte, wherever it is cut and whatever the server can do', async () => {
    const body = randomBytes(200_000);
    const way = fc.record({ cut: fc.nat(body.length), hasRanges: fc.boolean(), isChunked: fc.boolean() });
    const property = fc.asyncProperty(fc.array(way, { maxLength: 3 }), fc.boolean(), async (ways, hasTag) => {
      const common = { body, headers: hasTag ? { etag: '"a"' } : {} };
      const { url } = await serveInTurn(...ways.map((one) => ({ ...common, ...one })), common);
      const { text, code } = await read(url);
      expect([code, text === body.toString('latin1')]).toEqual([undefined, true]);
    });
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });
});

describe('two versions are never spliced', () => {
  const body = Buffer.from(BODY).reverse();
  test.each([
    ['another tag', { body, headers: { etag: '"b"' } }],
    [
      'another tag, from a server that ignores If-Range',
      { body, headers: { etag: '"b"' }, isCareless: true },
    ],
    ['no tag any more', { body, headers: {} }],
    ['the same tag and another size', { body: Buffer.concat([body, body]) }],
    ['the same tag and a size below what was sent', { body: body.subarray(0, 3) }],
    [
      'the same tag and a shorter body in chunks',
      { body: body.subarray(0, 3), hasRanges: false, isChunked: true },
    ],
    ['another encoding', { body, headers: { etag: '"a"', 'content-encoding': 'gzip' } }],
  ])('%s', async (_name, way) => {
    const { url, requests } = await serveInTurn({ cut: 5 }, way);
    expect([await read(url), requests.length]).toEqual([{ text: '01234', code: 'ERR_RESOURCE_CHANGED' }, 2]);
  });

  test('a new version is taken if no byte of the old one has come', async () => {
    const { url } = await serveInTurn({ cut: 0 }, { body, headers: { etag: '"b"' } });
    expect(await read(url)).toEqual({ text: String(body) });
  });
});

describe('a range', () => {
  const part = (range, text) => (_request, response) =>
    response.writeHead(206, range ? { 'content-range': `bytes ${range}` } : {}).end(text);
  const ranged = (url, range) => read(url, { headers: { range } });

  test.each([
    ['bytes=15-', {}, 'fghij'],
    ['bytes=2-4', {}, '234'],
    ['bytes=15-99', {}, 'fghij'],
    ['bytes=-2', part('18-19/20', 'ij'), 'ij'],
    ['bytes=18-', part('18-19/*', 'ij'), 'ij'],
    ['bytes=0-', { hasRanges: false }, String(BODY)],
    ['bytes=-99', { hasRanges: false }, String(BODY)],
    ['bytes=2-3', part('0-7/20', '01234567'), '23'],
    ['bytes=10-', { most: 3 }, 'abcdefghij'],
    ['bytes=0-0,5-5', part('', 'two parts'), 'two parts'],
    ['items=0-9', { hasRanges: false }, String(BODY)],
  ])('%s gives just its bytes (%#)', async (range, way, text) => {
    expect(await ranged((await serveInTurn(way)).url, range)).toEqual({ text });
  });

  test.each([
    ['bytes=5-', { hasRanges: false }],
    ['bytes=0-4', { hasRanges: false }],
    ['bytes=-5', { hasRanges: false, isChunked: true }],
    ['bytes=0-0,5-5', { hasRanges: false }],
    ['bytes=5-', part('6-7/8', '67')],
    ['bytes=5-', part('', '567')],
    [undefined, part('0-1/20', '01')],
  ])('%s that is not what comes fails before a byte flows (%#)', async (range, way) => {
    expect(await ranged((await serveInTurn(way)).url, range)).toEqual({ text: '', code: 'ERR_BAD_RANGE' });
  });

  test('of which only a part can be had is a cut body', async () => {
    const { url } = await serveInTurn(part('5-6/20', '56'));
    expect(await ranged(url, 'bytes=5-')).toEqual({ text: '56', code: 'ERR_BODY_CUT' });
  });

  test("under the user's own If-Range fails when that no longer holds", async () => {
    const { url } = await serveInTurn({});
    const headers = { range: 'bytes=5-', 'if-range': '"old"' };
    expect((await rejection(D.run(D.new_stream({ url }, { headers })))).code).toBe('ERR_RESOURCE_CHANGED');
  });
});
