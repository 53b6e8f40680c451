const D = require('steamduct');
const { rejection, useFolder } = require('../../support/streams');
const { saved, textOf } = require('../guarantees/tools');

const inFolder = useFolder();
const $lines = () => D.$flat_map((file) => D.new_stream('lines', { file }));
const write = (...hints) => D.new_stream('write', 'lines', ...hints, { file: inFolder('z.log') });

beforeEach(() => {
  saved(inFolder('a.log'), 'line\n'.repeat(100_000));
  saved(inFolder('z.log'), 'old\n');
});

test('a write to a file that the glob above has yet to read is refused before the file is touched', async () => {
  const outcome = await rejection(D.run(D.new_stream({ glob: inFolder('*.log') }), $lines(), write()));
  expect([outcome.code, textOf(inFolder('z.log'))]).toEqual(['ERR_SAME_FILE', 'old\n']);
});

test.each([
  ['is atomic', () => [$lines(), write('atomic')], 'line\nold\n'],
  [
    'is filtered out',
    () => [D.$filter((file) => !file.endsWith('z.log')), $lines(), write()],
    'line\nline\n',
  ],
  ['only lists the paths', () => [write()], 'z.log\n'],
])('it is allowed if it %s', async (_name, below, end) => {
  await D.run(D.new_stream({ glob: inFolder('*.log') }), ...below());
  expect(textOf(inFolder('z.log')).endsWith(end)).toBe(true);
});
