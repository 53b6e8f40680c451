const fs = require('node:fs');
const { gunzipSync } = require('node:zlib');
const D = require('steamduct');
const { openFiles, range, rejection, until, useFolder } = require('../../support/streams');
const { fifo, inShell } = require('../files/tools');
const { linesOf, saved, textOf } = require('../guarantees/tools');

const { $partition, new_stream, run } = D;
const inFolder = useFolder();

const splitting = (D, folder, count, hints) => {
  function* rows() {
    for (let n = 0; n < count * 3; n++) yield { key: n % count, n };
  }
  const make = (_key, name) => [D.$as_csv(), D.new_stream(...hints, { file: `${folder}/${name}` })];
  return D.run(rows(), D.$partition('key', make));
};
const tableOf = (key, count) =>
  `key,n\n${range(3)
    .map((round) => `${key},${key + round * count}\n`)
    .join('')}`;

test.each([
  [5000, 256, ['write']],
  [200, 32, ['write']],
  [200, 40, ['write', 'gzip', 'atomic']],
  [200, 40, ['append', 'atomic']],
])(
  '%i keys work under ulimit -n %i with %j',
  async (count, limit, hints) => {
    const read = hints.includes('gzip') ? (file) => String(gunzipSync(fs.readFileSync(file))) : textOf;
    expect(await inShell(`ulimit -n ${limit}; "$@"`, splitting, inFolder(), count, hints)).toMatchObject({
      stderr: '',
      status: 0,
    });
    expect(range(count).filter((key) => read(inFolder(`${key}`)) !== tableOf(key, count))).toEqual([]);
    expect(fs.readdirSync(inFolder())).toHaveLength(count);
  },
  120_000,
);

/** Writes to the key 0, crowds it out with others, calls `meanwhile`, and writes to it again. */
async function reopened(target, meanwhile = () => {}) {
  const source = new_stream();
  const other = (key) =>
    new_stream('write', 'lines', { file: inFolder('others', `${key}`) }, { mkdir: true });
  const running = run(
    source,
    $partition(Number, (key) => (key === 0 ? target : other(key))),
  );
  source.write(0);
  await until(() => target.bytesWritten > 0);
  for (const key of range(100)) source.write(key + 1);
  await until(() => openFiles(inFolder()).every((file) => file.includes('others')));
  meanwhile();
  source.end(0);
  return running;
}

test.each([
  [['write'], {}, '0\n0\n'],
  [['append'], {}, 'old text\n0\n0\n'],
  [['write', 'atomic'], {}, '0\n0\n'],
  [['append', 'atomic'], {}, 'old text\n0\n0\n'],
  [['write'], { flags: 'r+' }, '0\n0\ntext'],
  [['write'], { flags: 'r+', start: 1 }, 'o0\n0\next'],
])('%j %j goes on where it was', async (hints, settings, expected) => {
  const file = saved(inFolder('a'), 'old text');
  await reopened(new_stream(...hints, 'lines', { file }, settings));
  expect(textOf(file)).toBe(expected);
});

test.each([[[]], [['atomic']]])(
  'a file that is made read-only is opened again, with the hints %j',
  async (hints) => {
    const file = inFolder('a');
    await reopened(new_stream('write', 'lines', ...hints, { file }, { mode: 0o400 }));
    expect([textOf(file), fs.statSync(file).mode & 0o777]).toEqual(['0\n0\n', 0o400]);
  },
);

test.each([
  ['removed', (file) => fs.rmSync(file)],
  ['replaced', (file) => fs.renameSync(saved(`${file}2`, ''), file)],
])('a file that was %s meanwhile is an error', async (_name, change) => {
  const file = inFolder('a');
  const failure = await rejection(reopened(new_stream('write', 'lines', { file }), () => change(file)));
  expect([failure.code, openFiles(inFolder())]).toEqual(['ERR_FILE_CHANGED', []]);
});

test('a FIFO among the targets stays open', async () => {
  const pipe = fifo(inFolder('0'));
  const make = (_key, name) => new_stream('write', 'lines', { file: inFolder(name) });
  const [lines] = await Promise.all([
    new_stream('utf8', { file: pipe }).toArray(),
    run(
      range(5000),
      $partition((n) => n % 100, make),
    ),
  ]);
  expect(lines.join('')).toBe(linesOf(range(50).map((n) => n * 100)));
});

test('with no descriptor to be had, it fails', async () => {
  const script = (D, folder) => {
    const fs = require('node:fs');
    const make = (_key, name) => D.new_stream('write', 'lines', { file: `${folder}/${name}` });
    const running = D.run([1, 2, 3], D.$partition(Number, make));
    const { stdout } = process;
    try {
      for (;;) fs.openSync('/dev/null');
    } catch {
      return running.catch(({ code }) => stdout.write(code));
    }
  };
  expect((await inShell('ulimit -n 40; "$@"', script, inFolder())).stdout).toBe('EMFILE');
});
