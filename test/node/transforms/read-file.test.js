const fs = require('node:fs');
const { pathToFileURL } = require('node:url');
const D = require('steamduct');
const { collect, from, openFiles, rejection, useFolder } = require('../../support/streams');

const inFolder = useFolder();
const save = (name, content) => (fs.writeFileSync(inFolder(name), content), inFolder(name));
const read = (paths, settings) => collect(from(paths).pipe(D.$read_file(settings)));

test('turns paths into pairs with Buffers, in order', async () => {
  const paths = [save('a', 'a'.repeat(100_000)), save('empty', ''), pathToFileURL(save('b c', 'b'))];
  expect(await read(paths)).toEqual(paths.map((path) => [path, fs.readFileSync(path)]));
  expect(await read([])).toEqual([]);
});

test('decodes as the file kind does, and with `bare` sends the content alone', async () => {
  const paths = [save('marked', '\ufeffé\r\n'), save('empty', '')];
  expect(await read(paths, { encoding: 'utf-8', bare: true })).toEqual(['é\r\n', '']);
  expect(await read([save('old', Buffer.of(0x80))], { encoding: 'windows-1252', bare: true })).toEqual(['€']);
  expect(await read([paths[1]], { encoding: 'buffer', bare: true })).toEqual([Buffer.alloc(0)]);
});

test('names the file and the line of bad bytes, unless they are to be replaced', async () => {
  const path = save('bad', Buffer.from('a\r\nb\xff', 'latin1'));
  const error = await rejection(read([path], { encoding: 'utf8' }));
  expect(error).toMatchObject({ code: 'ERR_BAD_BYTES', line: 2, message: expect.stringContaining(path) });
  expect(await read([path], { invalid: 'replace' })).toEqual([[path, 'a\r\nb\ufffd']]);
});

test.each([
  ['ENOENT', () => inFolder('missing')],
  ['EISDIR', () => inFolder()],
])('fails with %s, naming the path, after the files before it', async (code, path) => {
  const seen = [];
  const $note = D.$watch(([, content]) => seen.push(String(content)));
  const error = await rejection(D.run(from([save('a', 'a'), path()]), D.$read_file(), $note));
  expect(error).toMatchObject({ code, message: expect.stringContaining(path()) });
  expect(seen).toEqual(['a']);
});

test.each([[0], [''], [{}], [null]])('refuses the item %p', async (item) => {
  expect(await rejection(read([item]))).toMatchObject({ code: 'ERR_BAD_ITEM' });
});

test('leaves no file open after an early end', async () => {
  const path = save('a', 'a');
  const endless = function* () {
    for (;;) yield path;
  };
  const seen = [];
  await D.run(
    endless(),
    D.$read_file({ bare: true }),
    D.$take(1),
    D.$watch((content) => seen.push(content)),
  );
  expect(seen).toEqual([Buffer.from('a')]);
  expect(openFiles(inFolder())).toEqual([]);
});

test.each([['utf8'], [{ bare: 1 }], [{ encoding: 'klingon' }], [{ raw: true }]])(
  'refuses the settings %p',
  (settings) => {
    expect(() => D.$read_file(settings)).toThrow('$read_file: ');
  },
);
