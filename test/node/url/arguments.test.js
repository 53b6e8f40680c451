const { pathToFileURL } = require('node:url');
const { inspect } = require('node:util');
const D = require('steamduct');
const { collect, from, rejection, useFolder } = require('../../support/streams');
const { useServers } = require('./servers');

const serve = useServers();
const inFolder = useFolder();

function thrownBy(...args) {
  try {
    D.new_stream(...args).destroy();
  } catch (error) {
    return error;
  }
}

test('a path or a file: URL is the file kind, with its settings', async () => {
  const path = inFolder('new folder', 'a#b');
  await D.run(from(['a']), D.new_stream('write', 'lines', { url: path }, { mkdir: true, timeout: 5 }));
  await D.run(from(['b']), D.new_stream('append', { url: pathToFileURL(path) }));
  expect(await collect(D.new_stream('lines', { url: pathToFileURL(path).href }))).toEqual(['a', 'b']);
});

describe('the call refuses', () => {
  let url;
  beforeEach(async () => ({ url } = await serve((_request, response) => response.end())));

  test.each([
    [() => [{ url: url.replace('http', 'ftp') }], "'ftp:' is not allowed"],
    [() => [{ url }, { protocols: ['https'] }], "Allowed: 'https:'"],
    [() => [{ url: inFolder('a') }, { protocols: ['http:'] }], "a path counts as 'file:'"],
    [() => [{ url: pathToFileURL(inFolder('a')) }, { protocols: ['http:'] }], "'file:' is not allowed"],
  ])('a protocol (%#)', (args, message) => {
    expect(thrownBy(...args())).toMatchObject({
      code: 'ERR_BAD_PROTOCOL',
      message: expect.stringContaining(message),
    });
  });

  test.each([
    [{ timeout: '5s' }, 'timeout must be'],
    [{ timeout: -1 }, 'timeout must be'],
    [{ method: 'GET /' }, 'method must be'],
    [{ protocols: 'http:' }, 'protocols must be'],
    [{ protocols: ['ftp'] }, 'protocols must be'],
    [{ headers: 'accept: *' }, 'headers must be'],
    [{ headers: { 'a b': 'c' } }, 'name of a header'],
    [{ headers: { a: null } }, "header 'a'"],
    [{ mkdir: true }, "unknown setting 'mkdir'"],
  ])('the settings %j', (settings, message) => {
    const error = thrownBy({ url }, settings);
    expect(error).toMatchObject({ code: 'ERR_BAD_ARGUMENT', message: expect.stringContaining(message) });
  });

  test.each([[''], [5], ['http://']])('the seed %j', (seed) => {
    expect(thrownBy({ url: seed }).message).toContain('url must be');
  });

  test('an unknown hint', () => {
    expect(thrownBy('get', { url }).message).toContain("unknown hint 'get'");
  });
});

test('no name and no error shows a password, a query or the value of a header', async () => {
  const { url, close } = await serve((request, response) => {
    const location = request.url.startsWith('/loop') && secret('/loop');
    response.writeHead(location ? 307 : 401, location ? { location } : {}).end();
  });
  const secret = (path) => `${url.replace('//', '//me:hunter2@')}${path}?token=hunter2`;
  const shown = [];
  const attempt = async (path) => {
    for (const chain of [
      [D.new_stream('lines', { url: secret(path) })],
      [from(['a']), D.new_stream('write', { url: secret(path) })],
    ]) {
      shown.push(chain.at(-1), D.describe(chain.at(-1)), await rejection(D.run(...chain)));
    }
  };
  await attempt('/');
  await attempt('/loop');
  await close();
  await attempt('/');
  const refusals = [
    thrownBy({ url: 'http://me:hunter2@[' }),
    thrownBy({ url: 'me:hunter2@127.0.0.1/' }),
    thrownBy({ url }, { headers: { authorization: 'hunter2\n' } }),
    thrownBy({ url }, { headers: { 'authorization: hunter2': '' } }),
  ];
  expect(refusals).not.toContain(undefined);
  const text = inspect([shown, refusals], { depth: 6 });
  expect(text).toContain(`${url}/loop?…`);
  expect(text).not.toContain('hunter2');
});
