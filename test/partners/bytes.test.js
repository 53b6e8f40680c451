// Node's own streams of bytes: zlib, crypto, files and child processes.
const { spawn } = require('node:child_process');
const crypto = require('node:crypto');
const { once } = require('node:events');
const fs = require('node:fs');
const { Readable } = require('node:stream');
const { buffer } = require('node:stream/consumers');
const { pipeline } = require('node:stream/promises');
const zlib = require('node:zlib');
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
const { WAYS, endless, error, failAt } = require('./tools');

const inFolder = useFolder();
const lines = range(20_000).map((n) => `zäh ${n}`);
const text = `${lines.join('\n')}\n`;
const noise = () => endless(() => crypto.randomBytes(16 * 1024));

const [key, iv] = [Buffer.alloc(32, 1), Buffer.alloc(16, 2)];
const PAIRS = {
  gzip: [zlib.createGzip, zlib.createGunzip, 'Z_BUF_ERROR'],
  aes: [
    () => crypto.createCipheriv('aes-256-cbc', key, iv),
    () => crypto.createDecipheriv('aes-256-cbc', key, iv),
    'ERR_OSSL_WRONG_FINAL_BLOCK_LENGTH',
  ],
};

describe.each(Object.entries(PAIRS))('%s', (_name, [pack, unpack, codeWhenCut]) => {
  describe.each(Object.entries(WAYS))('joined by %s', (_way, join) => {
    test('packs into a file of ours, and unpacks from it', async () => {
      const [file, copy] = [inFolder('packed'), inFolder('copy')];
      await join(from(lines), D.$as_line(), D.$encode(), pack(), D.new_stream('write', { file }));
      await join(
        D.new_stream({ file }),
        unpack(),
        D.$split(),
        D.new_stream('write', 'lines', { file: copy }),
      );
      expect(fs.readFileSync(copy, 'utf8')).toBe(text);
    });

    test('gives the error for input that is cut short', async () => {
      const packed = await buffer(pack().end(text));
      const running = join(from([packed.subarray(0, -5)]), unpack(), D.new_stream('devnull'));
      expect((await rejection(running)).code).toBe(codeWhenCut);
    });

    test('ends early with success', async () => {
      const file = inFolder('head');
      const packed = await buffer(pack().end(text));
      await join(from([packed]), unpack(), D.$split(), D.$take(2), D.new_stream('write', 'lines', { file }));
      expect(fs.readFileSync(file, 'utf8')).toBe('zäh 0\nzäh 1\n');
    });
  });

  test('holds an endless source back, and frees it when the loop is left', async () => {
    const [source, members] = [noise(), [pack(), unpack()]];
    for await (const chunk of D.new_stream({ pipeline: [source.stream, ...members] })) {
      expect(Buffer.isBuffer(chunk)).toBe(true);
      expect(await steady(() => source.given)).toBeLessThan(1000);
      break;
    }
    await until(() => source.isFreed && members.every((member) => member.destroyed));
  });

  test.each(['stream.pipeline', 'run'])('%s keeps the old file when unpacking fails', async (way) => {
    const file = inFolder('out');
    fs.writeFileSync(file, 'old');
    const packed = await buffer(pack().end(text));
    const write = D.new_stream('write', 'atomic', { file });
    expect((await rejection(WAYS[way](from([packed.subarray(0, -5)]), unpack(), write))).code).toBe(
      codeWhenCut,
    );
    await until(() => write.closed);
    expect([fs.readdirSync(inFolder()), fs.readFileSync(file, 'utf8')]).toEqual([['out'], 'old']);
  });
});

describe('a hash', () => {
  const digest = crypto.createHash('sha256').update(text).digest('hex');

  test.each(Object.entries(WAYS))('is a stage, joined by %s', async (_way, join) => {
    const file = inFolder('digest');
    const hash = crypto.createHash('sha256').setEncoding('hex');
    await join(from(lines), D.$as_line(), hash, D.new_stream('write', { file }));
    expect(fs.readFileSync(file, 'utf8')).toBe(digest);
  });

  test('takes a copy through $bridge', async () => {
    const hash = crypto.createHash('sha256');
    await D.run(from(lines), D.$as_line(), D.$bridge(hash));
    expect(hash.read().toString('hex')).toBe(digest);
  });
});

describe("Node's file streams", () => {
  test.each(Object.entries(WAYS))('stand around ours, joined by %s', async (_way, join) => {
    const [file, copy] = [inFolder('a'), inFolder('b')];
    fs.writeFileSync(file, text);
    const read = fs.createReadStream(file, { highWaterMark: 1001 });
    await join(read, D.$split(), D.$as_line(), fs.createWriteStream(copy));
    expect(fs.readFileSync(copy, 'utf8')).toBe(text);
  });

  test('are closed when run rejects', async () => {
    fs.writeFileSync(inFolder('a'), text);
    const [read, write] = [fs.createReadStream(inFolder('a')), fs.createWriteStream(inFolder('b'))];
    expect(await rejection(D.run(read, D.$split(), failAt(50), write))).toBe(error);
    expect(openFiles(inFolder())).toEqual([]);
  });

  test.each(Object.entries(WAYS))('tell of a missing file or folder, joined by %s', async (_way, join) => {
    const missing = inFolder('no', 'file');
    const reading = join(fs.createReadStream(missing), D.new_stream('devnull'));
    expect((await rejection(reading)).code).toBe('ENOENT');
    expect((await rejection(join(from(lines), fs.createWriteStream(missing)))).code).toBe('ENOENT');
  });
});

describe('a child process', () => {
  const children = [];
  const start = (code) => children[children.push(spawn(process.execPath, ['-e', code])) - 1];
  const CAT = 'process.stdin.pipe(process.stdout)';
  const YES = `const more = (error) => error || process.stdout.write('y\\n'.repeat(1000), more);
    process.stdout.on('error', () => process.exit(7)); more();`;
  afterEach(() => children.splice(0).forEach((child) => child.kill()));

  test.each(Object.entries(WAYS))('is written and read, joined by %s', async (_way, join) => {
    const [child, file] = [start(CAT), inFolder('out')];
    await Promise.all([
      join(from(lines), D.$as_line(), child.stdin),
      join(child.stdout, D.$split(), D.new_stream('write', 'lines', { file })),
    ]);
    expect(fs.readFileSync(file, 'utf8')).toBe(text);
  });

  test('is a stage of stream.pipeline through the duplex kind', async () => {
    const { stdin, stdout } = start(CAT);
    const stage = D.new_stream({ duplex: [stdin, stdout] });
    expect(await pipeline(Readable.from([text]), stage, D.$split(), collect)).toEqual(lines);
  });

  test('that does not read holds the source back, and frees it when it dies', async () => {
    const [source, child] = [noise(), start('setInterval(() => {}, 1000)')];
    const running = rejection(D.run(source.stream, child.stdin));
    await until(() => child.stdin.writableNeedDrain);
    expect(await steady(() => source.given)).toBeLessThan(1000);
    child.kill();
    expect(['EPIPE', 'ECONNRESET', 'ERR_STREAM_PREMATURE_CLOSE']).toContain((await running).code);
    expect(source.isFreed).toBe(true);
  });

  test('that never ends meets a closed pipe after an early end', async () => {
    const child = start(YES);
    const exit = once(child, 'exit');
    const head = D.new_stream({ pipeline: [child.stdout, D.$split(), D.$take(3)] });
    expect([await collect(head), await exit]).toEqual([
      ['y', 'y', 'y'],
      [7, null],
    ]);
  });
});
