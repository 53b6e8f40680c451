const fs = require('node:fs');
const https = require('node:https');
const { pathToFileURL } = require('node:url');
const D = require('steamduct');
const { collect, from, rejection, until, useFolder } = require('../../support/streams');
const { endless, makeCertificate, receiving, useServers } = require('./servers');

const serve = useServers();
const inFolder = useFolder();
const read = (url, settings) => collect(D.new_stream('lines', { url }, settings));

/** Redirects `/` to `location`, and answers any other path with the method and the path. */
const redirecting =
  (location, status = 302) =>
  ({ method, url }, response) =>
    url === '/' ? response.writeHead(status, { location }).end('moved') : response.end(`${method} ${url}`);

describe('a redirect', () => {
  test.each([
    [301, 'GET'],
    [302, 'GET'],
    [303, 'GET'],
    [307, 'POST'],
    [308, 'POST'],
  ])('of status %i takes a POST on as %s', async (status, method) => {
    const { url } = await serve(redirecting('new?a=b', status));
    expect(await read(url, { method: 'POST' })).toEqual([`${method} /new?a=b`]);
  });

  test('may have its path in UTF-8', async () => {
    const { url } = await serve(({ url, socket }, response) =>
      url === '/' ? socket.end('HTTP/1.1 302 Found\r\nLocation: /é\r\n\r\n') : response.end(url),
    );
    expect(await read(url)).toEqual(['/%C3%A9']);
  });

  test('does not wait for its own body', async () => {
    const target = await serve((_request, response) => response.end('here'));
    const { url, sockets } = await serve((request, response) =>
      endless(request, response.writeHead(302, { location: target.url })),
    );
    expect(await read(url)).toEqual(['here']);
    await until(() => sockets.size === 0);
  });

  test('is followed twenty times at most', async () => {
    const { url, requests } = await serve(redirecting('/'));
    expect(await rejection(read(url))).toMatchObject({ code: 'ERR_BAD_REDIRECT', status: 302 });
    expect(requests.length).toBe(21);
  });

  test('fails without a valid location', async () => {
    const broken = await serve(redirecting('http://['));
    const missing = await serve((_request, response) => response.writeHead(302).end());
    expect(await rejection(read(broken.url))).toMatchObject({ code: 'ERR_BAD_REDIRECT' });
    expect(await rejection(read(missing.url))).toMatchObject({ code: 'ERR_HTTP_STATUS', status: 302 });
  });

  test('never leads to a file', async () => {
    fs.writeFileSync(inFolder('private'), 'private');
    const { url } = await serve(redirecting(pathToFileURL(inFolder('private')).href));
    for (const settings of [{}, { protocols: ['http', 'file'] }]) {
      expect(await rejection(read(url, settings))).toMatchObject({ code: 'ERR_BAD_PROTOCOL' });
    }
  });

  test('takes credentials along only within its origin', async () => {
    const other = await serve((_request, response) =>
      response.writeHead(302, { location: `${url}/back` }).end(),
    );
    const { url, requests } = await serve((request, response) => {
      const location = { '/': `${url}/same`, '/same': other.url }[request.url];
      response.writeHead(location ? 302 : 200, location && { location }).end();
    });
    const headers = { Cookie: 'a=b', 'X-Api-Key': 'key', Accept: 'text/csv' };
    await read(url.replace('//', '//me:secret@'), { headers });
    const sent = ({ headers }) => Object.keys(headers).filter((name) => !/^(host|connection)$/.test(name));
    expect(sent(requests[1])).toEqual(['authorization', 'cookie', 'x-api-key', 'accept']);
    expect(sent(other.requests[0])).toEqual(['accept']);
    expect(sent(requests[2])).toEqual(['accept']);
  });
});

describe('HTTPS', () => {
  let certificate;
  beforeAll(() => void (certificate = makeCertificate()));
  beforeEach(() => void (https.globalAgent.options.ca = certificate.cert));
  afterEach(() => void delete https.globalAgent.options.ca);

  test('is read, also after a redirect from HTTP', async () => {
    const secure = await serve(redirecting('/new'), certificate);
    const plain = await serve(redirecting(secure.url));
    expect(await read(plain.url)).toEqual(['GET /new']);
  });

  test('is written', async () => {
    const { url, requests } = await serve(receiving(), certificate);
    await D.run(from(['a', 'b']), D.new_stream('write', { url }));
    expect(String(requests[0].body)).toBe('ab');
  });

  test('has its socket closed by an early end', async () => {
    const { url, sockets } = await serve(endless, certificate);
    expect(await collect(D.new_stream('lines', { url }).pipe(D.$take(1)))).toEqual(['line']);
    await until(() => sockets.size === 0);
  });

  test('is not left by a redirect when `protocols` allows nothing else', async () => {
    const plain = await serve((_request, response) => response.end());
    const { url } = await serve(redirecting(plain.url), certificate);
    expect(await rejection(read(url, { protocols: ['https:'] }))).toMatchObject({ code: 'ERR_BAD_PROTOCOL' });
    expect(plain.requests).toEqual([]);
  });

  test('refuses a certificate that is not trusted', async () => {
    const { url, requests } = await serve(receiving(), makeCertificate());
    const refusal = {
      code: 'DEPTH_ZERO_SELF_SIGNED_CERT',
      message: expect.stringContaining('NODE_EXTRA_CA_CERTS'),
    };
    expect(await rejection(read(url))).toMatchObject(refusal);
    expect(await rejection(D.run(from(['a']), D.new_stream('write', { url })))).toMatchObject(refusal);
    expect(requests).toEqual([]);
  });
});
