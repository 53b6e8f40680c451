// Long stretches of UTF-8 take another way than short ones.
const fs = require('node:fs');
const { $watch, new_stream, run } = require('steamduct');
const { collect, range, rejection, useFolder } = require('../../support/streams');

const inFolder = useFolder();
const linesOf = (count) => range(count).map((n) => `\ufeff${n} Łódź 美咲 😀`.slice(n === 0 ? 1 : 0));

test('lines are read as they were written, with a byte-order mark in the middle too', async () => {
  const [file, lines] = [inFolder('text'), [...linesOf(20_000), ...range(20_000).map(String)]];
  await run(lines, new_stream('write', 'lines', { file }));
  expect(fs.readFileSync(file, 'utf8')).toBe(`${lines.join('\n')}\n`);
  expect(await collect(new_stream('read', 'lines', { file }))).toEqual(lines);
});

test('half a character is written as U+FFFD', async () => {
  const [file, lines] = [inFolder('text'), linesOf(20_000).map((line, n) => (n % 5000 ? line : 'a\ud83db'))];
  await run(lines, new_stream('write', 'lines', { file }));
  expect(fs.readFileSync(file).equals(Buffer.from(`${lines.join('\n')}\n`))).toBe(true);
});

test.each([
  ['a stray byte', [0xff]],
  ['a surrogate', [0xed, 0xa0, 0x80]],
  ['an overlong form', [0xc0, 0xaf]],
])('%s is refused in its place, or replaced', async (_name, bad) => {
  const [file, lines, seen] = [inFolder('text'), linesOf(5000), []];
  const good = Buffer.from(`${lines.join('\n')}\n`);
  fs.writeFileSync(file, Buffer.concat([good, Buffer.from(bad), good]));
  const error = await rejection(
    run(
      new_stream('read', 'lines', { file }),
      $watch((line) => seen.push(line)),
    ),
  );
  expect([error.code, error.line, seen]).toEqual(['ERR_BAD_BYTES', 5001, lines]);
  const replaced = await collect(new_stream('read', 'lines', { file }, { invalid: 'replace' }));
  expect(replaced).toEqual(fs.readFileSync(file, 'utf8').split('\n').slice(0, -1));
});
