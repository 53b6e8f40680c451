const fs = require('node:fs');
const http = require('node:http');
const { once } = require('node:events');
const D = require('steamduct');
const { from, range, rejection, sleep, useFolder } = require('../../support/streams');
const { $failAt, event, keeper, saved, textOf } = require('../guarantees/tools');

const inFolder = useFolder();
const error = new Error('too late');
const atomic = (name = 'a', hints = [], settings = {}) =>
  D.new_stream('write', 'atomic', ...hints, { file: saved(inFolder(name), 'old') }, settings);
const contents = () => fs.readdirSync(inFolder()).map((name) => textOf(inFolder(name)));
const $lateFailure = () => D.$async(async (_item, _send) => Promise.reject((await sleep(40), error)));
const failingSync = () => ({ fs: { ...fs, fsync: (_fd, done) => setTimeout(done, 40, error) } });

const writes = {
  'a plain one': () => atomic(),
  'a compressed one': () => atomic('a', ['gzip']),
  'one in a pipeline': () => D.new_stream({ pipeline: [D.$pass(), atomic(), D.$pass()] }),
  'one in a tap': () => D.$tap(atomic()),
  'one in a track': () => D.$select(() => ({ key: 0 }), [atomic()]),
};

describe.each(Object.entries(writes))('%s keeps the old file', (_name, write) => {
  describe.each([{}, { atomic: true }])('with %j', (settings) => {
    test.each([
      ['a slow step', () => [D.$pass(), $lateFailure()]],
      ['a slow step behind $take', () => [D.$take(1), $lateFailure()]],
      ['a slow step in a tap', () => [D.$tap($lateFailure())]],
      ['a foreign writable', () => [keeper((done) => setTimeout(done, 40, error))]],
      ['the sync of a second write', () => [D.$pass(), atomic('b', [], failingSync())]],
      ['the sync of a compressed write', () => [atomic('b', ['gzip'], failingSync())]],
      ['the sync of a third write', () => [atomic('b'), atomic('c', [], failingSync())]],
    ])('when %s below fails', async (_name, below) => {
      expect(await rejection(D.run(['new'], write(), ...below(), settings))).toBe(error);
      expect(new Set(contents())).toEqual(new Set(['old']));
    });

    test('when an upload below is refused', async () => {
      const server = http.createServer((request, response) =>
        request.resume().on('end', () => response.writeHead(500).end()),
      );
      await once(server.listen(0, '127.0.0.1'), 'listening');
      const upload = D.new_stream('write', { url: `http://127.0.0.1:${server.address().port}` });
      const outcome = await rejection(
        D.run(
          ['new'],
          write(),
          upload,
          D.$('finish', () => {}),
          settings,
        ),
      );
      server.close();
      expect([outcome.status, contents()]).toEqual([500, ['old']]);
    });

    test('when the clean-up above an early end fails', async () => {
      async function* values() {
        try {
          yield 'new';
        } finally {
          await Promise.reject((await sleep(60), error));
        }
      }
      expect(await rejection(D.run(values(), D.$take(1), write(), settings))).toBe(error);
      expect(contents()).toEqual(['old']);
    });
  });

  test.each([
    ['an end hook', () => D.$('stop', (send) => send.error(error))],
    ["$('finish')", () => D.$('finish', () => Promise.reject(error))],
    ['a step behind $collect', () => D.new_stream({ pipeline: [D.$collect(), $lateFailure()] })],
  ])('with atomic: true, when %s fails', async (_name, below) => {
    expect(await rejection(D.run(['new'], write(), below(), { atomic: true }))).toBe(error);
    expect(contents()).toEqual(['old']);
  });
});

describe.each(Object.entries(writes))('%s is in place', (_name, write) => {
  test.each([
    ["$('stop')", (look) => [D.$('stop', () => look())]],
    ["$('finish')", (look) => [D.$('finish', look)]],
    ['a step behind $collect', (look) => [D.$collect(), D.$watch(look)]],
    [
      "$('stop') behind more writes",
      (look) => [atomic('b'), atomic('c', ['gzip']), D.$('stop', () => look())],
    ],
    [
      "'finish' of the next write",
      (look) => [D.new_stream('write', { file: inFolder('b') }).on('finish', look)],
    ],
  ])('for %s', async (_name, below) => {
    const seen = [];
    await D.run(['new'], write(), ...below(() => void seen.push(...contents())));
    expect(seen).not.toEqual([]);
    expect(seen).not.toContain('old');
  });

  test('when a run with atomic: true resolves, and not before', async () => {
    const seen = [];
    await D.run(
      ['new'],
      write(),
      atomic('b'),
      D.$('finish', () => seen.push(textOf(inFolder('b')))),
      { atomic: true },
    );
    expect([seen, contents().length, contents().includes('old')]).toEqual([['old'], 2, false]);
  });
});

test('a stream below that nobody reads does not hold the commit up', async () => {
  const write = atomic('a', ['lines']);
  from(range(30)).pipe(write).pipe(D.$pass());
  await event(write, 'finish');
  expect(textOf(inFolder('a'))).toMatch(/^0\n/);
});

test('a failed branch does not keep the write that another branch reads from its commit', async () => {
  const write = from(['new']).pipe(atomic());
  write.pipe($failAt('new', error)).on('error', () => {});
  await D.run(write.pipe(D.$pass()));
  expect(contents()).toEqual(['new']);
});

test('when a rename fails, the writes after it keep their old files and leave nothing', async () => {
  const failing = { fs: { ...fs, rename: (_from, _to, done) => done(error) } };
  expect(await rejection(D.run(['new'], atomic('a', [], failing), atomic('b'), { atomic: true }))).toBe(
    error,
  );
  expect(contents()).toEqual(['old', 'old']);
});
