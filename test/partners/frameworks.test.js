const Hapi = require('@hapi/hapi');
const Koa = require('koa');
const fs = require('node:fs');
const { text } = require('node:stream/consumers');
const D = require('steamduct');
const { from, openFiles, range, rejection, steady, until, useFolder } = require('../support/streams');
const { get, useServers } = require('./server');
const { endless, error, failAt } = require('./tools');

const serve = useServers();
const inFolder = useFolder();
const CHUNK = Buffer.alloc(64 * 1024, 'x');

let hapi;
afterEach(() => hapi?.stop({ timeout: 1 }));

/** Each serves what `body()` gives, adds the errors that it hears of to `errors`, and resolves with its URL. */
const FRAMEWORKS = {
  koa(body, errors = []) {
    const app = new Koa().use((context) => void (context.body = body()));
    return serve(app.on('error', (heard) => errors.push(heard)).callback());
  },
  async hapi(body, errors = []) {
    hapi = Hapi.server({ host: '127.0.0.1', port: 0, debug: false });
    hapi.route({ method: 'GET', path: '/', handler: body });
    hapi.events.on('request', (_request, event) => event.error && errors.push(event.error));
    await hapi.start();
    return hapi.info.uri;
  },
};

describe.each(Object.entries(FRAMEWORKS))('a response body in %s', (name, start) => {
  test('can be a file', async () => {
    const file = inFolder('a');
    fs.writeFileSync(file, 'zäh\n'.repeat(100_000));
    const response = await get(await start(() => D.new_stream({ file })));
    expect([response.statusCode, await text(response)]).toEqual([200, 'zäh\n'.repeat(100_000)]);
    await until(() => openFiles(inFolder()).length === 0);
  });

  test.each([
    ['a chain', (...members) => members.reduce((above, below) => above.pipe(below))],
    ['a pipeline', (...members) => D.new_stream({ pipeline: members })],
  ])('can be %s that ends early and in $encode', async (_what, join) => {
    const source = endless();
    const url = await start(() => join(source.stream, D.$take(3000), D.$as_line(), D.$encode()));
    expect(await text(await get(url))).toBe(`${range(3000).join('\n')}\n`);
    await until(() => source.isFreed);
  });

  test('is held back by a slow client, and freed when that hangs up', async () => {
    const source = endless(() => CHUNK);
    const response = await get(await start(() => source.stream.pipe(D.$pass()).pipe(D.$encode())));
    expect(await steady(() => source.given)).toBeLessThan(1000);
    response.destroy();
    await until(() => source.isFreed);
  });

  test('closes its file after a HEAD request', async () => {
    const file = inFolder('a');
    fs.writeFileSync(file, Buffer.alloc(4 * 1024 * 1024));
    let read;
    const url = await start(() => (read = D.new_stream({ file })).pipe(D.$encode()));
    expect((await fetch(url, { method: 'HEAD' })).status).toBe(200);
    await until(() => read.closed);
    expect(openFiles(inFolder())).toEqual([]);
  });

  test('gives the framework an error from far above, before the first byte', async () => {
    const errors = [];
    const body = () => from(['a']).pipe(failAt(0)).pipe(D.$split()).pipe(D.$encode());
    const answer = await get(await start(body, errors)).catch((cut) => cut);
    // hapi hangs up on any stream that fails, Node's own too.
    expect(answer.statusCode ?? answer.code).toBe({ koa: 500, hapi: 'ECONNRESET' }[name]);
    await until(() => errors.length > 0);
    expect(errors[0]).toBe(error);
  });

  test('gives the framework an error that comes after the headers', async () => {
    const [errors, input] = [[], D.new_stream()];
    input.write('a');
    const response = await get(await start(() => input.pipe(failAt(1)).pipe(D.$encode()), errors));
    void rejection(text(response));
    input.write('b');
    await until(() => errors.length > 0 && input.closed);
    expect(errors[0]).toBe(error);
  });
});

test('koa takes strings in object mode, and hapi does not', async () => {
  const body = () => from(range(3)).pipe(D.$as_line());
  expect(await text(await get(await FRAMEWORKS.koa(body)))).toBe('0\n1\n2\n');
  expect((await get(await FRAMEWORKS.hapi(body))).statusCode).toBe(500);
});
