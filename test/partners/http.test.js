const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const { text } = require('node:stream/consumers');
const D = require('steamduct');
const {
  collect,
  from,
  openFiles,
  range,
  rejection,
  steady,
  until,
  useFolder,
} = require('../support/streams');
const { get, useServers } = require('./server');
const { WAYS, endless, error, failAt } = require('./tools');

const serve = useServers();
const inFolder = useFolder();
const lines = range(5000).map((n) => `line ${n}`);
const body = `${lines.join('\n')}\n`;
const CHUNK = Buffer.alloc(64 * 1024, 'x');
const post = (url) => http.request(url, { method: 'POST', agent: false });

describe.each(Object.entries(WAYS))('joined by %s', (way, join) => {
  test('a request goes through ours into its response', async () => {
    let serving;
    const url = await serve((request, response) => {
      serving = join(
        request,
        D.$split(),
        D.$map((line) => line.toUpperCase()),
        D.$as_line(),
        response,
      );
    });
    const request = post(url);
    const answer = once(request, 'response').then(([response]) => text(response));
    await join(from(lines), D.$as_line(), request);
    expect(await answer).toBe(body.toUpperCase());
    await serving;
  });

  test("a client's response goes into a file", async () => {
    const [url, file] = [await serve((_request, response) => response.end(body)), inFolder('a')];
    await join(await get(url), D.$split(), D.new_stream('write', 'lines', { file }));
    expect(fs.readFileSync(file, 'utf8')).toBe(body);
  });

  test('a slow client holds the source back, and frees it when it hangs up', async () => {
    const source = endless(() => CHUNK);
    let outcome = 'open';
    const url = await serve((_request, response) => {
      join(source.stream, D.$pass(), response).catch(({ code }) => (outcome = code));
    });
    const response = await get(url);
    expect(await steady(() => source.given)).toBeLessThan(1000);
    response.destroy();
    await until(() => source.isFreed);
    await steady(() => outcome);
    expect(outcome).toBe(way === '.pipe()' ? 'open' : 'ERR_STREAM_PREMATURE_CLOSE');
  });

  test('an early end gives a complete response', async () => {
    const source = endless();
    const url = await serve((_request, response) => join(source.stream, D.$take(3), D.$as_line(), response));
    expect(await text(await get(url))).toBe('0\n1\n2\n');
    await until(() => source.isFreed);
  });
});

describe.each(['stream.pipeline', 'run'])('%s', (way) => {
  const join = WAYS[way];

  test('cuts the response when a step fails, so that the client can tell', async () => {
    let failing;
    const input = D.new_stream();
    const url = await serve((_request, response) => {
      failing = rejection(join(input, failAt(1), response));
      input.write('a');
    });
    const reading = rejection(text(await get(url)));
    input.write('b');
    expect([await failing, (await reading).code]).toEqual([error, 'ECONNRESET']);
  });

  test('keeps the old file when an upload is broken off', async () => {
    const file = inFolder('upload');
    fs.writeFileSync(file, 'old');
    let failing, write;
    const url = await serve((request) => {
      failing = rejection(join(request, (write = D.new_stream('write', 'atomic', { file }))));
    });
    const request = post(url).on('error', () => {});
    request.write(CHUNK);
    await until(() => fs.readdirSync(inFolder()).length === 2);
    request.destroy();
    expect((await failing).code).toBe('ECONNRESET');
    await until(() => write.closed);
    expect([fs.readdirSync(inFolder()), fs.readFileSync(file, 'utf8')]).toEqual([['upload'], 'old']);
  });

  test('lets the server answer after it has refused a body', async () => {
    const url = await serve(async (request, response) => {
      const { code, line } = await rejection(join(request, D.$parse_json_lines(), D.new_stream('devnull')));
      response.writeHead(400).end(`${code} ${line}`);
    });
    const request = post(url);
    request.write('{}\nnot JSON\n');
    const [response] = await once(request, 'response');
    expect([response.statusCode, await text(response)]).toEqual([400, 'ERR_BAD_JSON 2']);
  });
});

// Later versions of `stream.pipeline` refuse a closed destination, and close nothing.
test.each(['.pipe()', 'run'])('%s closes the file when the client has hung up already', async (way) => {
  const file = inFolder('a');
  fs.writeFileSync(file, Buffer.alloc(4 * 1024 * 1024));
  let read;
  const url = await serve((_request, response) => {
    response.on('close', () => WAYS[way]((read = D.new_stream({ file })), response).catch(() => {}));
    client.destroy();
  });
  const client = http.get(url, { agent: false }).on('error', () => {});
  await until(() => read?.closed);
  expect(openFiles(inFolder())).toEqual([]);
});

test('an early end of a download hangs up on the server', async () => {
  const source = endless();
  const url = await serve((_request, response) => source.stream.pipe(D.$as_line()).pipe(response));
  const head = D.new_stream({ pipeline: [await get(url), D.$split(), D.$take(2)] });
  expect(await collect(head)).toEqual(['0', '1']);
  await until(() => source.isFreed);
});

test('fetch sends ours as a body, and its response is a member', async () => {
  const url = await serve((request, response) => request.pipe(response));
  const upload = from(lines).pipe(D.$as_line()).pipe(D.$encode());
  const response = await fetch(url, { method: 'POST', body: upload, duplex: 'half' });
  expect(await collect(D.new_stream({ pipeline: [response.body, D.$split()] }))).toEqual(lines);
});
