const { once } = require('node:events');
const net = require('node:net');
const { PassThrough, Readable, Writable } = require('node:stream');
const { text } = require('node:stream/consumers');
const zlib = require('node:zlib');
const { $map, $take, new_stream, run } = require('steamduct');
const {
  collect,
  from,
  numbers,
  rejection,
  runNode,
  runScript,
  sleep,
  steady,
} = require('../../support/streams');

const error = new Error('broken');

/** A writable that keeps what it gets. */
function keeper(options) {
  const chunks = [];
  const write = (chunk, _encoding, done) => setImmediate(() => (chunks.push(chunk), done()));
  return Object.assign(new Writable({ write, ...options }), { content: () => Buffer.concat(chunks) });
}

describe('a read', () => {
  const sources = {
    "Node's": (chunks) => Readable.from(chunks),
    'a web': (chunks) =>
      ReadableStream.from(chunks.map((chunk) => (chunk.buffer ? new Uint8Array(chunk) : chunk))),
    'our own': from,
  };

  test.each(Object.keys(sources))('gives %s stream the hints of a file', async (kind) => {
    const read = (chunks, ...hints) => collect(new_stream(...hints, { stream: sources[kind](chunks) }));
    const bytes = Buffer.from('é\r\nb');
    const halves = [bytes.subarray(0, 1), bytes.subarray(1)];
    expect(await read(halves, 'lines')).toEqual(['é', 'b']);
    expect(await read(['é\n', 'b'], 'lines', 'latin1')).toEqual(['é', 'b']);
    expect((await read(halves, 'utf-8')).join('')).toBe('é\r\nb');
    expect(await read([zlib.gzipSync(bytes)], 'lines', 'decompress')).toEqual(['é', 'b']);
    const chunks = await read([bytes, '\ud83d', '\ude00']);
    expect([chunks.every(Buffer.isBuffer), Buffer.concat(chunks).toString()]).toEqual([true, 'é\r\nb😀']);
  });

  test('takes the settings of lines', async () => {
    const settings = { matcher: ';', detach: true, max_length: 3, encoding: null, signal: null };
    expect(await collect(new_stream('lines', { stream: from(['a;b']) }, settings))).toEqual(['a', 'b']);
  });

  test("gives a line at once, also with 'decompress', and closes the stream after $take", async () => {
    const stream = new PassThrough();
    stream.write('P\n');
    await run(new_stream('lines', 'decompress', { stream }), $take(1));
    expect(stream.destroyed).toBe(true);
  });

  test('fails with the error of the stream, and for an object', async () => {
    const stream = new Readable({ read: () => stream.destroy(error) });
    expect(await rejection(run(new_stream('lines', { stream })))).toBe(error);
    expect((await rejection(run(new_stream({ stream: Readable.from([{}]) })))).message).toContain(
      '{ values: stream }',
    );
  });
});

describe('a write', () => {
  test('encodes, passes the items on and ends the stream', async () => {
    const stream = keeper();
    const items = ['é', { a: 1 }];
    expect(await collect(from(items).pipe(new_stream('write', 'lines', 'latin1', { stream })))).toEqual(
      items,
    );
    expect([stream.content().toString('latin1'), stream.writableFinished]).toEqual(['é\n{"a":1}\n', true]);
  });

  test('compresses, also into a web stream', async () => {
    const stream = new TransformStream();
    const [lines] = await Promise.all([
      collect(new_stream('lines', 'gzip', { stream })),
      run([1, 2], new_stream('write', 'lines', 'gzip', { stream })),
    ]);
    expect(lines).toEqual(['1', '2']);
  });

  test('calls back when the stream has written the item', async () => {
    const stream = keeper();
    const writer = new_stream('write', 'lines', { stream });
    await new Promise((resolve) => writer.write('a', resolve));
    expect(stream.content().toString()).toBe('a\n');
    await run(writer.end());
  });

  test('goes at the pace of the stream, and a signal closes that', async () => {
    const stream = new Writable({ write() {} });
    const stop = new AbortController();
    let count = 0;
    const counting = $map((n) => (count++, String(n).repeat(100)));
    const running = run(
      numbers(),
      counting,
      new_stream('write', 'lines', { stream }, { signal: stop.signal }),
    );
    await sleep(20);
    expect(await steady(() => count)).toBeLessThan(50_000);
    stop.abort();
    expect([(await rejection(running)).name, stream.destroyed]).toEqual(['AbortError', true]);
  });

  test.each(['utf-8', 'gzip'])("with patience, a failure gives up on a stalled '%s' stream", async (hint) => {
    const warn = jest.spyOn(require('#platform').platform, 'warn').mockImplementation(() => {});
    const stream = new Writable({ write() {} });
    const source = from(function* () {
      yield 'a';
      throw error;
    });
    const running = run(
      source,
      new_stream({ patience: 20 }),
      new_stream('write', hint, { stream }, { patience: 20 }),
    );
    expect([await rejection(running), stream.destroyed]).toEqual([error, true]);
    warn.mockRestore();
    expect(() => new_stream({ patience: -1 })).toThrow(/patience must be/);
  });

  test('fails with the error of the stream', async () => {
    const stream = keeper({ write: (_chunk, _encoding, done) => done(error) });
    expect(await rejection(run(numbers(), new_stream('write', 'lines', 'gzip', { stream })))).toBe(error);
  });

  test('after a failure above, the stream has the items so far, and is not ended', async () => {
    const stream = keeper();
    const failing = $map((n) => {
      if (n === 2) throw error;
      return n;
    });
    expect(await rejection(run(numbers(), failing, new_stream('write', 'lines', { stream })))).toBe(error);
    expect([stream.content().toString(), stream.writableEnded, stream.destroyed]).toEqual([
      '0\n1\n',
      false,
      true,
    ]);
  });
});

test('the two sides of a socket are used one by one', async () => {
  let served;
  const server = net.createServer({ allowHalfOpen: true }, (stream) => {
    const upper = $map((line) => line.toUpperCase());
    served = run(new_stream('lines', { stream }), upper, new_stream('write', 'lines', { stream }));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const answer = await text(net.connect(server.address().port, '127.0.0.1').end('a\nb'));
  await served;
  server.close();
  expect(answer).toBe('A\nB\n');
});

test('an early end of the read leaves the socket open for the reply', async () => {
  let served;
  const server = net.createServer((stream) => {
    const running = run(new_stream('lines', { stream }), $take(1), new_stream('write', 'lines', { stream }));
    served = Promise.all([running, once(stream, 'close')]);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const client = net.connect({ port: server.address().port, host: '127.0.0.1', allowHalfOpen: true });
  client.write('a\nb\n');
  const chunks = [];
  await once(
    client.on('data', (chunk) => chunks.push(chunk)),
    'end',
  );
  await served;
  client.destroy();
  server.close();
  expect(chunks.join('')).toBe('a\n');
});

test('a filter goes from stdin to stdout, which stays open', async () => {
  const filter = async ({ $skip, new_stream, run }) => {
    await run(
      new_stream('lines', { stream: process.stdin }),
      $skip(1),
      new_stream('write', 'lines', { stream: process.stdout }),
    );
    console.log('after');
  };
  const result = await runNode(['-e', `(${filter})(require('steamduct'))`], { input: 'a\nb\nc' });
  expect(result).toEqual({ stdout: 'b\nc\nafter\n', stderr: '', status: 0 });
});

test.each(['utf-8', 'gzip'])("under head, an endless '%s' write to stdout ends quietly", async (hint) => {
  const outer = (_, hint) => {
    const endless = ({ new_stream, run }, hint) => {
      const values = (function* () {
        for (let n = 0; ; n++) yield n;
      })();
      void run(values, new_stream('write', 'lines', hint, { stream: process.stdout })).then(() =>
        console.error('ended'),
      );
    };
    const env = {
      ...process.env,
      NODE: process.execPath,
      CODE: `(${endless})(require('steamduct'), '${hint}')`,
    };
    require('node:child_process').execSync('"$NODE" -e "$CODE" | head -c 1 >/dev/null', {
      env,
      stdio: 'inherit',
    });
  };
  expect(await runScript(outer, hint)).toEqual({ stdout: '', stderr: 'ended\n', status: 0 });
});

test.each([
  [[], () => 'a.txt', /a Node stream or a web stream/],
  [[], keeper, /add the hint 'write'/],
  [[], () => new WritableStream(), /add the hint 'write'/],
  [['write'], () => Readable.from([]), /cannot be written to/],
  [['write', 'atomic'], keeper, /no 'atomic'/],
  [['gzip'], () => new PassThrough({ encoding: 'utf8' }), /gives text/],
])('wrong arguments throw at the call (%#)', (hints, make, message) => {
  expect(() => new_stream(...hints, { stream: make() })).toThrow(message);
});
