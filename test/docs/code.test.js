const { execFile } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { blocksOf, parse, root } = require('./pages');

const samples = blocksOf(/^text file=/);
let top;
let project;

// A project that has the built package installed, inside one that has the development packages.
beforeAll(() => {
  top = fs.mkdtempSync(path.join(os.tmpdir(), 'steamduct-docs-'));
  project = path.join(top, 'project');
  fs.mkdirSync(path.join(project, 'node_modules'), { recursive: true });
  fs.symlinkSync(path.join(root, 'node_modules'), path.join(top, 'node_modules'), 'junction');
  fs.symlinkSync(root, path.join(project, 'node_modules', 'steamduct'), 'junction');
});
afterAll(() => fs.rmSync(top, { recursive: true, force: true }));

test('only a text block directly after a block is its output', () => {
  const block = (info, body) => `\`\`\`${info}\n${body}\n\`\`\`\n\n`;
  const text = block('js', 'a') + block('text', 'A') + block('js', 'b') + 'Prose.\n\n' + block('text', 'B');
  const programs = parse(text).blocks.filter(({ info }) => info === 'js');
  expect(programs.map(({ body, output }) => [body, output])).toEqual([
    ['a\n', 'A\n'],
    ['b\n', undefined],
  ]);
});

// jest runs five of these at a time.
test.concurrent.each(blocksOf(/^(js|javascript)$/))(
  'the program at $place runs',
  async ({ body, output }) => {
    const name = /^import /m.test(body) ? 'main.mjs' : 'main.cjs';
    const files = samples.map((sample) => [sample.info.split('=')[1], sample.body]);
    const result = await runIn([...files, [name, body]], [name]);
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
  expect(await runIn(files, args)).toEqual({ status: 0, stdout: '', stderr: '' });
}, 90_000);

/** Runs `node` in a fresh folder that holds these files, with an empty stdin. */
function runIn(files, args) {
  const cwd = fs.mkdtempSync(path.join(project, 'block-'));
  for (const [name, text] of files) fs.writeFileSync(path.join(cwd, name), text);
  // Colours would change what console.log prints.
  const env = { ...process.env, FORCE_COLOR: undefined };
  return new Promise((resolve) => {
    const done = (error, stdout, stderr) =>
      resolve({ status: error ? (error.signal ?? error.code) : 0, stdout, stderr });
    execFile(process.execPath, args, { cwd, env, timeout: 80_000 }, done).stdin.end();
  });
}
