const { execFile } = require('node:child_process');
const fs = require('node:fs');
const { promisify } = require('node:util');
const { root, runScript, useFolder } = require('../../support/streams');

const inFolder = useFolder();

/** Runs a script whose output goes to `head -1`. Its status is the last line of stderr. */
function underHead(script, ...args) {
  const code = `(${script})(require('steamduct'), ...${JSON.stringify(args)})`;
  const line = '{ "$0" -e "$1"; echo $? >&2; } | head -1';
  return promisify(execFile)('sh', ['-c', line, process.execPath, code], { cwd: root });
}

test.each(['run', 'finish', 'pipeline'])(
  'under head, $show ends an endless chain quietly (%s)',
  async (way) => {
    const script = (D, way) => {
      const source = D.new_stream({ values: { [Symbol.iterator]: () => ({ next: () => ({ value: 1 }) }) } });
      const done = () => console.error('done');
      if (way === 'finish') source.pipe(D.$show()).pipe(D.$('finish', done));
      else
        D.run(source, way === 'run' ? D.$show() : D.new_stream({ pipeline: [D.$show(), D.$pass()] })).then(
          done,
        );
    };
    expect(await underHead(script, way)).toEqual({ stdout: '1\n', stderr: 'done\n0\n' });
  },
);

test('under head, a write below $show still gets every item', async () => {
  const script = (D, file) =>
    D.run(
      Array(50_000).fill('abc'),
      D.new_stream({ pipeline: [D.$show(), D.$pass()] }),
      D.new_stream('write', { file }),
    );
  expect(await underHead(script, inFolder('a'))).toEqual({ stdout: "'abc'\n", stderr: '0\n' });
  expect(fs.statSync(inFolder('a')).size).toBe(150_000);
});

test('$show spells out the control characters that inspect leaves', async () => {
  const { stdout } = await runScript((D) => D.run([new Error('a\x1b[8m\rb')], D.$show()));
  expect(stdout).toMatch(/^Error: a\\u001b\[8m\\rb\n +at /);
});
