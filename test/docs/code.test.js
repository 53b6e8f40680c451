const { blocksOf, parse } = require('./pages');
const { useProject } = require('./project');

const { folderWith, runNode } = useProject();

test('only a text block directly after a block is its output', () => {
  const block = (info, body) => `\`\`\`${info}\n${body}\n\`\`\`\n\n`;
  const text = block('js', 'a') + block('text', 'A') + block('js', 'b') + 'Prose.\n\n' + block('text', 'B');
  const programs = parse(text).blocks.filter(({ info }) => info === 'js');
  expect(programs.map(({ body, output }) => [body, output])).toEqual([
    ['a\n', 'A\n'],
    ['b\n', undefined],
  ]);
});

test('no two sample files have one name, since every program gets them all', () => {
  const names = blocksOf(/^text file=/).map(({ info }) => info);
  expect(names).toEqual([...new Set(names)]);
});

// The recipes need servers and input, and have a test of their own. jest runs five of these at a time.
test.concurrent.each(blocksOf(/^(js|javascript)$/).filter(({ place }) => !place.startsWith('recipes.md')))(
  'the program at $place runs',
  async ({ body, output }) => {
    const name = /^import /m.test(body) ? 'main.mjs' : 'main.cjs';
    const result = await runNode(folderWith([[name, body]]), [name]);
    expect(result).toEqual({ status: 0, stdout: output ?? expect.any(String), stderr: '' });
  },
);

test('the TypeScript blocks compile in strict mode', async () => {
  const files = blocksOf(/^(ts|typescript)$/).map(({ place, body }) => [
    `${place.replace(':', '-')}.mts`,
    body,
  ]);
  expect(files).not.toEqual([]);
  const options =
    '--strict --noEmit --skipLibCheck --module nodenext --target es2023 --lib es2023 --types node';
  const args = [require.resolve('typescript/bin/tsc'), ...options.split(' '), ...files.map(([name]) => name)];
  expect(await runNode(folderWith(files), args)).toEqual({ status: 0, stdout: '', stderr: '' });
}, 90_000);
