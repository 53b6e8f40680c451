const { randomBytes } = require('node:crypto');
const { once } = require('node:events');
const D = require('steamduct');
const { collect, from, range, rejection, sleep, steady, until } = require('../../support/streams');
const { receiving, useServers } = require('./servers');

const serve = useServers();
const write = (url, settings) => D.new_stream('write', { url }, settings);

/** An endless source that counts its bytes. */
function flood() {
  const chunk = Buffer.alloc(64 * 1024);
  const counter = { bytes: 0 };
  const chunks = function* () {
    for (; ; counter.bytes += chunk.length) yield chunk;
  };
  return Object.assign(counter, { stream: from(chunks()) });
}

describe('an upload', () => {
  test.each([
    ['write', {}, 'PUT'],
    ['append', {}, 'POST'],
    ['write', { method: 'DELETE' }, 'DELETE'],
  ])("with '%s' and %j is a %s that passes its items on", async (hint, settings, method) => {
    const { url, requests } = await serve(receiving());
    const items = ['é', '', randomBytes(1_000_000), 'z'];
    const passed = await collect(from(items).pipe(D.new_stream(hint, { url }, settings)));
    expect(passed.map((item) => items.indexOf(item))).toEqual([0, 1, 2, 3]);
    expect(requests[0]).toMatchObject({ method, headers: { 'transfer-encoding': 'chunked' } });
    expect(requests[0].body.equals(Buffer.concat(items.map((item) => Buffer.from(item))))).toBe(true);
  });

  test('takes the hints of a file, and runs with nobody reading', async () => {
    const { url, requests } = await serve(receiving());
    const rows = range(20_000).map((n) => ({ é: n }));
    await once(from(rows).pipe(D.new_stream('write', 'lines', 'latin1', 'atomic', { url })), 'close');
    expect(requests[0].body.toString('latin1')).toBe(rows.map((row) => `${JSON.stringify(row)}\n`).join(''));
  });

  test('sends nothing before its first item, and then that at once', async () => {
    const { url, requests, sockets } = await serve(receiving());
    const stream = write(url);
    expect(await steady(() => sockets.size)).toBe(0);
    stream.write('first');
    await until(() => String(requests[0]?.body) === 'first');
    await D.run(stream.end());
  });

  test('of nothing sends an empty body', async () => {
    const { url, requests } = await serve(receiving());
    await D.run(from([]), write(url));
    expect(requests[0]).toMatchObject({ complete: true, headers: { 'content-length': '0' } });
  });

  test('finishes only when the server has answered', async () => {
    let open;
    const { url } = await serve(receiving((response) => (open = response)));
    const events = [];
    const stream = write(url).on('finish', () => events.push('finish'));
    const running = D.run(
      from(['a']),
      stream,
      D.$('finish', () => events.push('$finish')),
    );
    await until(() => open);
    expect(await steady(() => events.length)).toBe(0);
    open.writeHead(201).end('made');
    await running;
    expect(events).toEqual(['finish', '$finish']);
  });

  test('gets all its data when the chain ends early below it', async () => {
    const { url, requests } = await serve(receiving());
    await D.run(from(range(50_000)), D.new_stream('write', 'lines', { url }), D.$take(1));
    expect(String(requests[0].body)).toBe(`${range(50_000).join('\n')}\n`);
  });

  test('goes at the pace of the server', async () => {
    const { url, requests } = await serve(() => {});
    const source = flood();
    const stream = source.stream.pipe(write(url));
    await until(() => requests.length > 0);
    expect(await steady(() => source.bytes)).toBeLessThan(50_000_000);
    stream.destroy();
  });

  test('is sent whole to a server that answers while it reads', async () => {
    let size = 0;
    const { url } = await serve((request, response) =>
      request.on('data', (chunk) => (size += chunk.length)).pipe(response),
    );
    await D.run(from([Buffer.alloc(20_000_000)]), write(url));
    expect(size).toBe(20_000_000);
  });

  test('goes on after an early 2xx', async () => {
    const { url, requests } = await serve((request, response) => {
      receiving(() => {})(request);
      response.end();
    });
    await D.run(from([Buffer.alloc(5_000_000), 'end']), write(url));
    await until(() => requests[0].body.length === 5_000_003);
  });

  test('keeps to a declared length', async () => {
    const { url, requests } = await serve(receiving());
    await D.run(from(['ab', 'c']), write(url, { headers: { 'Content-Length': 3 } }));
    expect([String(requests[0].body), requests[0].headers['transfer-encoding']]).toEqual(['abc', undefined]);
  });
});

describe('an upload is aborted, and not ended,', () => {
  const error = new Error('broken');
  const declared = (length) => ({ headers: { 'content-length': length } });
  test.each([
    ['by a failure above', {}, ({ source }) => source.destroy(error), error],
    [
      'by a failure after all of a declared length',
      declared(3),
      ({ source }) => source.destroy(error),
      error,
    ],
    [
      'by a source that is destroyed',
      {},
      ({ source }) => source.destroy(),
      { code: 'ERR_STREAM_PREMATURE_CLOSE' },
    ],
    ['by a failure below', {}, ({ last }) => last.destroy(error), error],
    ['by a signal', {}, ({ controller }) => controller.abort(), { name: 'AbortError' }],
    ['by a bad item', {}, ({ source }) => source.end({}), { message: expect.stringContaining("'lines'") }],
    ['by fewer bytes than declared', declared(9), ({ source }) => source.end(), { code: 'ERR_BAD_ARGUMENT' }],
    [
      'by more bytes than declared',
      declared(3),
      ({ source }) => source.end('d'),
      { code: 'ERR_BAD_ARGUMENT' },
    ],
  ])('%s', async (_name, settings, act, expected) => {
    const { url, requests, sockets } = await serve(receiving());
    const [source, last, controller] = [D.new_stream(), D.new_stream(), new AbortController()];
    const running = D.run(source.pipe(write(url, { ...settings, signal: controller.signal })).pipe(last));
    source.write('abc');
    await until(() => requests[0]?.body.length > 0);
    act({ source, last, controller });
    expect(await rejection(running)).toMatchObject(expected);
    await until(() => sockets.size === 0);
    expect(requests[0].complete).toBe(false);
  });
});

describe('an upload fails', () => {
  test('with no request if its source fails first', async () => {
    const { url, requests } = await serve((_request, response) => response.writeHead(404).end());
    await rejection(D.run(D.new_stream({ url }), write(url)));
    expect(await steady(() => requests.length)).toBe(1);
  });

  test('on a status outside 2xx', async () => {
    const { url } = await serve(receiving((response) => response.writeHead(507).end()));
    expect(await rejection(D.run(from(['a']), write(url)))).toMatchObject({
      code: 'ERR_HTTP_STATUS',
      status: 507,
    });
  });

  test('on an early refusal, which closes its source', async () => {
    const { url, sockets } = await serve((_request, response) => response.writeHead(413).end());
    const { stream } = flood();
    expect(await rejection(D.run(stream, write(url)))).toMatchObject({ status: 413 });
    expect(stream.destroyed).toBe(true);
    await until(() => sockets.size === 0);
  });

  test('on a redirect, whose target it names', async () => {
    const { url } = await serve(receiving((response) => response.writeHead(307, { location: '/new' }).end()));
    const error = await rejection(D.run(from(['a']), write(url)));
    expect(error).toMatchObject({ status: 307, message: expect.stringContaining(`Write to '${url}/new'`) });
  });

  test('when the server hangs up without an answer', async () => {
    const { url } = await serve(receiving((response) => response.destroy()));
    expect(await rejection(D.run(from(['a']), write(url)))).toMatchObject({ code: 'ECONNRESET' });
  });

  test('when the server answers 2xx and hangs up before it has all', async () => {
    const { url } = await serve((_request, response) =>
      response.writeHead(200, { connection: 'close' }).end(),
    );
    const stream = write(url);
    stream.write('a');
    expect(await rejection(D.run(stream))).toMatchObject({ code: 'ERR_BODY_CUT' });
  });

  test.each([
    ['does not read', () => flood().stream],
    ['does not answer', () => from(['a'])],
  ])('by its timeout when the server %s', async (_name, source) => {
    const { url } = await serve(() => {});
    expect(await rejection(D.run(source(), write(url, { timeout: 50 })))).toMatchObject({
      code: 'ERR_TIMEOUT',
    });
  });

  test('by no timeout while its own source is slow', async () => {
    const { url, requests } = await serve(receiving());
    const slowly = async function* () {
      yield 'a';
      await sleep(400);
      yield 'b';
    };
    await D.run(from(slowly()), write(url, { timeout: 150 }));
    expect(String(requests[0].body)).toBe('ab');
  });
});
