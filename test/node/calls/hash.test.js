const { createHash, randomBytes } = require('node:crypto');
const fs = require('node:fs');
const D = require('steamduct');
const { rejection, sleep, useFolder } = require('../../support/streams');

const inFolder = useFolder();
const digestOf = (data) => createHash('sha256').update(data).digest('hex');
const failure = new Error('mine');
const throwing = () => {
  throw failure;
};

test.each([[[]], [['é', Buffer.from([255]), '', 'b']], [['\ud83d', '\ude00', '\ud83d']]])(
  'the digest of %j is that of the file that a write makes of it',
  async (items) => {
    const on_digest = jest.fn();
    await D.run(items, D.$hash('sha256', on_digest), D.new_stream('write', { file: inFolder('a') }));
    expect(on_digest.mock.calls).toEqual([[digestOf(fs.readFileSync(inFolder('a')))]]);
  },
);

test('a large file is copied and hashed as it is', async () => {
  const data = randomBytes(9_000_000);
  fs.writeFileSync(inFolder('a'), data);
  const on_digest = jest.fn();
  await D.run(
    D.new_stream({ file: inFolder('a') }),
    D.$hash('sha256', on_digest),
    D.new_stream('write', { file: inFolder('b') }),
  );
  expect([on_digest.mock.calls, fs.readFileSync(inFolder('b')).equals(data)]).toEqual([
    [[digestOf(data)]],
    true,
  ]);
});

test.each([[throwing], [() => sleep(20).then(throwing)]])(
  'a refused digest keeps the old file (%#)',
  async (check) => {
    fs.writeFileSync(inFolder('a'), 'old');
    const write = D.new_stream('write', 'atomic', { file: inFolder('a') });
    expect(await rejection(D.run(['new'], D.$hash('md5', check), write))).toBe(failure);
    expect([fs.readdirSync(inFolder()), fs.readFileSync(inFolder('a'), 'utf8')]).toEqual([['a'], 'old']);
  },
);

test('a refused digest keeps the old file of a write above too', async () => {
  fs.writeFileSync(inFolder('a'), 'old');
  const write = D.new_stream('write', 'atomic', { file: inFolder('a') });
  expect(await rejection(D.run(['new'], write, D.$hash('md5', throwing)))).toBe(failure);
  expect(fs.readFileSync(inFolder('a'), 'utf8')).toBe('old');
});

test('there is no digest of a part', async () => {
  const on_digest = jest.fn();
  const $hash = () => D.$hash('sha256', on_digest);
  await D.run(['a', 'b', 'c'], $hash(), D.$take(1));
  await rejection(D.run(['a'], $hash(), D.$watch(throwing)));
  await rejection(D.run(['1', '{'], D.$watch(JSON.parse), $hash()));
  await sleep(10);
  expect(on_digest).not.toHaveBeenCalled();
});
