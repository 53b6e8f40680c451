// Endings and failures among streams that work inside others.
const fs = require('node:fs');
const { Readable } = require('node:stream');
const D = require('steamduct');
const { from, range, rejection, runScript, sleep, useFolder } = require('../../support/streams');

const { $, $async, $lockstep, $map_async, $partition, $select, new_stream, run } = D;
const inFolder = useFolder();
const error = new Error('bad');
const toFile = (name, ...hints) => new_stream(...hints, 'lines', { file: inFolder(`${name}`) });
const files = () => fs.readdirSync(inFolder());

test("$('finish') in a sorted target is called when that target is through", async () => {
  const sizes = [];
  const note = (name) => $('finish', () => sizes.push(fs.statSync(inFolder(name)).size));
  const make = (_key, name) => [toFile(name, 'write'), note(name)];
  await run(
    range(2000),
    $partition((n) => n < 1000, make, { sorted: true }),
  );
  expect(sizes).toEqual([3890, 5000]);
});

test('a new file that gets the inode of a replaced one is not taken for it', async () => {
  const make = (_key, name) => (fs.writeFileSync(inFolder(name), 'old\n'), toFile(name, 'append', 'atomic'));
  await run(range(8), $partition(Number, make, { sorted: true }));
  expect(files().map((name) => fs.readFileSync(inFolder(name), 'utf8'))).toEqual(
    range(8).map((n) => `old\n${n}\n`),
  );
});

test.each([
  ['rejects', () => D.$parse_json_lines({ rejects: toFile('a', 'write', 'atomic') })],
  [
    'the other side of a $lockstep',
    () =>
      $lockstep(new_stream({ pipeline: [Readable.from([]), toFile('a', 'write', 'atomic')] }), {
        fallback: 0,
      }),
  ],
])('a failure in one track does not wait for the commit of %s in another', async (_name, make) => {
  const failing = $async(async (_item, _send) => Promise.reject(await sleep(0).then(() => error)));
  const tracks = $select(() => ({ key: ['a', 'b'] }), { a: failing, b: make() });
  expect([await rejection(run(['x\n'], tracks)), files()]).toEqual([error, []]);
});

test('a failure that one inside a stream below has overtaken is not thrown', async () => {
  const result = await runScript((D) => {
    const late = () => new Promise((_, reject) => setTimeout(reject, 20, new Error('side')));
    const hash = D.$hash('md5', () => {
      throw new Error('checksum');
    });
    D.run(['a'], hash, D.$tap(D.$map_async(late))).catch(({ message }) => console.log(message));
  });
  expect(result).toMatchObject({ stdout: 'side\n', stderr: '' });
});

test('when two targets fail, the calls of both are over before the run rejects', async () => {
  let busy = 0;
  const slow = async (n, send) => (busy++, await sleep(20), busy--, send(n));
  const make = () => [$async(slow), $map_async((n) => (n < 2 ? n : Promise.reject(error)))];
  expect([
    await rejection(
      run(
        range(700),
        $partition((n) => n % 2, make),
      ),
    ),
    busy,
  ]).toEqual([error, 0]);
});

test('a failure waits for a clean-up that had begun before it', async () => {
  const sort = D.$sort({ memory: 2000, temp_dir: inFolder() });
  expect([(await rejection(run(range(200), sort, toFile('no/x', 'write')))).code, files()]).toEqual([
    'ENOENT',
    [],
  ]);
});

test('a failure below a parser does not wait for a commit that its rejects are waiting for', async () => {
  const other = new_stream({ pipeline: [from(range(3)), D.$bridge(toFile('a', 'write', 'atomic'))] });
  const parser = D.$parse_json_lines({ rejects: $lockstep(other, { fallback: 0 }) });
  const source = new_stream();
  source.write(`${'x\n'.repeat(5)}1\n`);
  const failing = $map_async(() => Promise.reject(error));
  expect([await rejection(run(source, parser, failing)), files()]).toEqual([error, []]);
});
