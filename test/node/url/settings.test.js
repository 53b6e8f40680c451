const fs = require('node:fs');
const http = require('node:http');
const https = require('node:https');
const { inspect } = require('node:util');
const D = require('steamduct');
const { thrownBy } = require('../../core/helpers');
const { collect, from, rejection, runScript, sleep, until, useFolder } = require('../../support/streams');
const { endless, makeCertificate, receiving, useServers } = require('./servers');

const serve = useServers();
const inFolder = useFolder();
const upload = (url, settings) => D.run(from(['a']), D.new_stream('write', { url }, settings));
const lines = (url, settings) => collect(D.new_stream('lines', { url }, settings));

describe('on_response', () => {
  test('gets the answer behind the redirects, and is through before the body flows', async () => {
    const { url } = await serve((request, response) =>
      request.url === '/'
        ? response.writeHead(302, { location: '/b?c' }).end()
        : response.setHeader('X-A', 1).end('a'),
    );
    const seen = [];
    const on_response = async (answer) => seen.push(await sleep(20).then(() => answer));
    const $keep = D.$watch((line) => seen.push(line));
    await D.run(D.new_stream('lines', { url: url.replace('//', '//me:pw@') }, { on_response }), $keep);
    expect(seen).toEqual([
      { status: 200, headers: expect.objectContaining({ 'x-a': '1' }), url: `${url}/b?c` },
      'a',
    ]);
  });

  test('gets a bad status too, of each try', async () => {
    const { url, requests } = await serve((_request, response) =>
      response.writeHead(requests.length > 1 ? 404 : 503).end(),
    );
    const seen = [];
    const on_response = ({ status }) => seen.push(status);
    await rejection(lines(url, { on_response, retry: { times: 1, delay: 1 } }));
    await rejection(upload(url, { on_response }));
    expect(seen).toEqual([503, 404, 404]);
  });

  const failure = new Error('mine');
  const throwing = () => {
    throw failure;
  };
  test.each([[throwing], [async () => throwing()]])(
    'fails the run with what it throws (%#)',
    async (on_response) => {
      const { url, sockets, requests } = await serve(endless);
      expect(await rejection(lines(url, { on_response, retry: 3 }))).toBe(failure);
      expect(await rejection(upload(url, { on_response }))).toBe(failure);
      await until(() => sockets.size === 0);
      expect(requests.length).toBe(2);
    },
  );

  test.each([
    ['Content-Length: 2\r\n\r\nab', undefined],
    ['\r\nab', undefined],
    ['Content-Length: 9\r\n\r\nab', 'ERR_BODY_CUT'],
  ])('may outlast the connection and the timeout: %j', async (rest, code) => {
    const { url } = await serve(receiving(({ socket }) => socket.end(`HTTP/1.1 200 OK\r\n${rest}`)));
    const settings = { on_response: () => sleep(50) };
    const outcomes = await Promise.allSettled([lines(url, settings), upload(url, settings)]);
    expect(outcomes.map(({ reason }) => reason?.code)).toEqual([code, code]);
  });
});

test('an upload that is answered with 303 has succeeded', async () => {
  const { url, requests } = await serve(
    receiving((response) => response.writeHead(303, { location: '/7' }).end()),
  );
  const on_response = jest.fn();
  await upload(url, { on_response });
  expect([requests.length, on_response.mock.calls[0][0].headers.location]).toEqual([1, '/7']);
});

test('null is the default of each setting', async () => {
  const { url } = await serve((_request, response) => response.end('a'));
  const names = ['headers', 'method', 'timeout', 'protocols', 'retry', 'agent', 'on_response'];
  expect(await lines(url, Object.fromEntries(names.map((name) => [name, null])))).toEqual(['a']);
});

describe('an agent', () => {
  let certificate;
  beforeAll(() => (certificate = makeCertificate()));

  test('can trust a private certificate, and a refused one is not tried again', async () => {
    const { url } = await serve(
      receiving((response) => response.end('a')),
      certificate,
    );
    const agent = new https.Agent({ ca: certificate.cert });
    expect([await lines(url, { agent }), await upload(url, { agent })]).toEqual([['a'], undefined]);
    const error = await rejection(lines(url, { retry: { times: 1, delay: 3_600_000 } }));
    expect(error.code).toMatch(/SELF_SIGNED/);
  });

  test('is never gone round: a redirect to another protocol needs a function', async () => {
    const secure = await serve((_request, response) => response.end('a'), certificate);
    const { url } = await serve((_request, response) =>
      response.writeHead(302, { location: secure.url }).end(),
    );
    const agents = { 'http:': new http.Agent(), 'https:': new https.Agent({ ca: certificate.cert }) };
    expect((await rejection(lines(url, { agent: agents['http:'] }))).code).toBe('ERR_BAD_PROTOCOL');
    expect(await lines(url, { agent: ({ protocol }) => agents[protocol] })).toEqual(['a']);
  });
});

describe('the call', () => {
  const make = (...args) => thrownBy(() => D.new_stream(...args).destroy());

  test.each([
    [{ retry: -1 }, 'retry must be'],
    [{ retry: true }, 'retry must be'],
    [{ retry: {} }, 'retry.times must be'],
    [{ retry: { times: 1, delay: '1s' } }, 'retry.delay must be'],
    [{ retry: { times: 1, tries: 1 } }, "unknown setting 'tries'"],
    [{ agent: {} }, 'agent must be'],
    [{ on_response: 1 }, 'on_response must be'],
  ])('refuses %j', (settings, message) => {
    expect(make({ url: 'http://127.0.0.1/' }, settings).message).toContain(message);
  });

  test('refuses retry for an upload', () => {
    expect(make('write', { url: 'http://127.0.0.1/' }, { retry: 1 }).message).toContain('is for reads');
  });

  test.each(
    `127.0.0.1:8080 127.0.0.1/a [::1]:80/a localhost localhost:8080/a db:5432 example.com example.org/a.csv
     www.example.se 9gag.example:80 //example.com/a me:pw@example.se/a me@127.0.0.1 u:pw@db:80 http//example.se ://a`.split(
      /\s+/,
    ),
  )('says that %s has no scheme', (url) => {
    expect(make('write', { url })).toMatchObject({
      code: 'ERR_BAD_PROTOCOL',
      message: expect.stringContaining('the scheme is missing'),
    });
  });

  test('takes real paths, also in a mirror of a site', async () => {
    fs.mkdirSync(inFolder('example.com'));
    const paths = `a.csv notes.org conf.d/a v1.2/a 10.0.0.1.log 2024-01-01T10:30 a@b.txt ./127.0.0.1:80
      example.com/index.html`.split(/\s+/);
    const script = async (D, folder, paths) => {
      process.chdir(folder);
      for (const url of paths)
        await D.run(['a'], D.new_stream('write', { url }, { mkdir: true, on_response() {} }));
    };
    expect(await runScript(script, inFolder(), paths)).toMatchObject({ status: 0, stderr: '' });
    expect(paths.filter((path) => !fs.existsSync(inFolder(path)))).toEqual([]);
  });

  test.each(['hunter2', 'hun@ter2/#?', `${'x'.repeat(300)}hunter2`])('hides the password %#', (password) => {
    for (const url of [`https://me:${password}@127.0.0.1/a`, `me:${password}@127.0.0.1/a`]) {
      const errors = [
        make({ url: [url] }),
        make({ url: { url } }),
        make({ url: 'a' }, {}, { url }),
        make({ url: 'a' }, url),
        make({ url: 'http://127.0.0.1/' }, { method: url }),
        make({ url: 'http://127.0.0.1/' }, { agent: url }),
        make({ url: 'http://127.0.0.1/' }, { agent: { auth: password } }),
        make({ url }, { protocols: ['file:'] }),
        make(url),
        make(url, { url: 'a' }),
        make({ [url]: 1 }),
        thrownBy(() => D.run(url)),
      ];
      expect(errors.map(({ code }) => code)).not.toContain(undefined);
      expect(inspect(errors)).not.toMatch(/ter2|xxx/);
    }
  });
});

test('no message carries the control characters of an answer', async () => {
  const { url } = await serve(({ socket }) => socket.end('HTTP/1.1 404 \x1b[8mgone\x9b\r\n\r\n', 'latin1'));
  const { message } = await rejection(lines(url));
  expect(message).toContain('404 \\u001b[8mgone\\u009b');
});
