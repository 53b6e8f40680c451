const { randomBytes } = require('node:crypto');
const { once } = require('node:events');
const fs = require('node:fs');
const { Duplex, PassThrough } = require('node:stream');
const { pipeline } = require('node:stream/promises');
const D = require('steamduct');
const { collect, rejection, sleep, steady, until, useFolder } = require('../../support/streams');
const { endless, useServers } = require('./servers');

const serve = useServers();
const inFolder = useFolder();
const textOf = async (...args) => Buffer.concat(await collect(D.new_stream(...args))).toString();

describe('a body', () => {
  test('arrives byte for byte, in byte mode, by GET', async () => {
    const body = randomBytes(3_000_000);
    const { url, requests } = await serve((_request, response) => response.end(body));
    const stream = D.new_stream({ url: new URL(`${url}/a?b=c`) });
    expect([stream instanceof Duplex, stream.readableObjectMode]).toEqual([true, false]);
    expect(Buffer.concat(await collect(stream)).equals(body)).toBe(true);
    expect(requests.map(({ method, url }) => [method, url])).toEqual([['GET', '/a?b=c']]);
  });

  test('may be empty', async () => {
    const { url } = await serve((_request, response) => response.writeHead(204).end());
    expect(await collect(D.new_stream({ url }))).toEqual([]);
  });

  test('takes the hints of a file', async () => {
    const { url } = await serve((_request, response) => response.end(Buffer.from('é\r\n\nb', 'latin1')));
    expect(await collect(D.new_stream('read', 'lines', 'latin1', { url }))).toEqual(['é', '', 'b']);
    expect((await collect(D.new_stream('hex', { url }))).join('')).toBe('e90d0a0a62');
  });

  test('is asked for with the headers, method and credentials given', async () => {
    const { url, requests } = await serve((_request, response) => response.end());
    await textOf({ url: url.replace('//', '//me:p%40ss%@') }, { method: 'post', headers: { 'X-A': 1 } });
    await textOf({ url }, { headers: new Headers({ accept: 'text/csv' }) });
    expect(requests[0].method).toBe('POST');
    expect(requests[0].headers).toMatchObject({ 'x-a': '1', authorization: `Basic ${btoa('me:p@ss%')}` });
    expect(requests[1].headers.accept).toBe('text/csv');
  });

  test('moves on piece by piece', async () => {
    let open;
    const { url } = await serve((_request, response) => (open = response).write('one\n'));
    const lines = [];
    await D.run(
      D.new_stream('lines', { url }),
      D.$watch((line) => lines.push(line) === 1 && open.end('two')),
    );
    expect(lines).toEqual(['one', 'two']);
  });

  test('waits for a slow reader', async () => {
    const { url, requests } = await serve(endless);
    const stream = D.new_stream({ url });
    await once(stream, 'readable');
    expect(await steady(() => requests[0].sent)).toBeLessThan(50_000_000);
    stream.destroy();
  });

  test('is asked for again when a kept-alive socket turns out to be closed', async () => {
    const { url, requests } = await serve((request, response) =>
      requests.length === 2 ? request.socket.destroy() : response.end('ok'),
    );
    expect([await textOf({ url }), await textOf({ url })]).toEqual(['ok', 'ok']);
    expect(requests.length).toBe(3);
  });
});

describe('the socket is closed', () => {
  const leaving = {
    $take: (stream) => D.run(stream, D.$take(2)),
    'a loop that breaks': async (stream) => {
      for await (const line of stream) if (line) break;
    },
    'a failure below': (stream) => rejection(D.run(stream, D.$map(JSON.parse))),
    'a foreign reader that goes away': async (stream) => {
      const reader = stream.pipe(new PassThrough());
      await once(reader, 'readable');
      reader.destroy();
    },
  };
  test.each(Object.keys(leaving))('by %s', async (way) => {
    const { url, sockets, requests } = await serve(endless);
    await leaving[way](D.new_stream('lines', { url }));
    await until(() => sockets.size === 0);
    expect(requests.length).toBe(1);
  });

  test('by a signal, while the answer is awaited', async () => {
    const controller = new AbortController();
    const { url, sockets } = await serve(() => controller.abort());
    const error = await rejection(D.run(D.new_stream({ url }, { signal: controller.signal })));
    expect(error).toMatchObject({ name: 'AbortError', code: 'ABORT_ERR' });
    await until(() => sockets.size === 0);
  });

  test('and none is opened for a signal that has fired', async () => {
    const { url, requests } = await serve((_request, response) => response.end());
    await rejection(D.run(D.new_stream({ url: `${url}/never` }, { signal: AbortSignal.abort() })));
    await textOf({ url });
    expect(requests.map((request) => request.url)).toEqual(['/']);
  });
});

describe('a failure', () => {
  test.each([304, 404, 500])('of status %i comes before any byte, and keeps the old file', async (status) => {
    const { url, sockets } = await serve((_request, response) => response.writeHead(status).end('a page'));
    const file = inFolder('old');
    fs.writeFileSync(file, 'old');
    const error = await rejection(D.run(D.new_stream({ url }).pipe(D.new_stream('write', { file }))));
    expect(error).toMatchObject({ code: 'ERR_HTTP_STATUS', status });
    expect(error.message).toContain(`GET '${url}/' was answered with ${status}`);
    expect(fs.readFileSync(file, 'utf8')).toBe('old');
    await until(() => sockets.size === 0);
  });

  test.each([
    ['of a known length', 'Content-Length: 100\r\n\r\nab\ncd', 'after 5 of 100 bytes'],
    ['in chunks', 'Transfer-Encoding: chunked\r\n\r\n5\r\nab\ncd\r\n', 'after 5 bytes'],
    ['with a broken chunk', 'Transfer-Encoding: chunked\r\n\r\n5\r\nab\ncd\r\nzz\r\n', 'after 5 bytes'],
  ])('of a cut body %s follows its whole lines', async (_name, rest, extent) => {
    const { url } = await serve(({ socket }) => socket.end(`HTTP/1.1 200 OK\r\n${rest}`));
    const lines = [];
    const error = await rejection(
      D.run(
        D.new_stream('lines', { url }),
        D.$watch((line) => lines.push(line)),
      ),
    );
    expect(error).toMatchObject({ code: 'ERR_BODY_CUT', message: expect.stringContaining(extent) });
    expect(lines).toEqual(['ab']);
  });

  test('is not seen in a body that ends with its connection', async () => {
    const { url } = await serve(({ socket }) => socket.end('HTTP/1.0 200 OK\r\n\r\nall of it'));
    expect(await textOf({ url })).toBe('all of it');
  });

  test('of the network keeps its code, and names the URL', async () => {
    const { url, close } = await serve(({ socket }) => socket.destroy());
    const read = () => rejection(pipeline(D.new_stream({ url }), new PassThrough().resume()));
    expect(await read()).toMatchObject({ code: 'ECONNRESET', message: expect.stringContaining(url) });
    await close();
    expect(await read()).toMatchObject({ code: 'ECONNREFUSED', message: expect.stringContaining(url) });
  });
});

describe('the timeout', () => {
  test.each([
    ['before the answer', () => {}],
    ['in the body', (_request, response) => response.write('a')],
  ])('fires when the server is idle %s', async (_when, handle) => {
    const { url, sockets } = await serve(handle);
    const error = await rejection(textOf({ url }, { timeout: 50 }));
    expect(error).toMatchObject({ code: 'ERR_TIMEOUT', message: expect.stringContaining('50 ms') });
    await until(() => sockets.size === 0);
  });

  test('does not limit the whole', async () => {
    const { url } = await serve(async (_request, response) => {
      for (let n = 0; n < 40; n++) await sleep(10, response.write('a'));
      response.end();
    });
    expect(await textOf({ url }, { timeout: 200 })).toBe('a'.repeat(40));
  });

  test.each([5, 20_000_000])('does not fire while our reader holds back %i bytes', async (size) => {
    const { url } = await serve((_request, response) => response.end(Buffer.alloc(size)));
    const stream = D.new_stream({ url }, { timeout: 150 });
    await sleep(400);
    expect(Buffer.concat(await collect(stream)).length).toBe(size);
  });

  test('does not fire because our reader blocks the process', async () => {
    let open;
    const { url } = await serve((_request, response) => (open = response).write('one\n'));
    const $block = D.$watch((line) => {
      if (line !== 'one') return;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300);
      open.end('two');
    });
    expect(await collect(D.new_stream('lines', { url }, { timeout: 100 }).pipe($block))).toEqual([
      'one',
      'two',
    ]);
  });
});
