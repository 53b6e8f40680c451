const fs = require('node:fs');
const path = require('node:path');
const D = require('steamduct');
const { TRANSITIONS } = require('../../../src/node/shell/station/states');
const { range, rejection, root, runNode, useFolder } = require('../../support/streams');
const { $failAt, $into, saved, textOf } = require('../guarantees/tools');

const inFolder = useFolder();
const error = new Error('bad item');

/** The package, loaded once more. */
function anotherCopy() {
  let copy;
  jest.isolateModules(() => (copy = require('steamduct')));
  return copy;
}

describe('two copies of the package', () => {
  const E = anotherCopy();

  test('pass an error and the items before it', async () => {
    const seen = [];
    const chain = D.new_stream({ values: range(9) })
      .pipe($failAt(5, error))
      .pipe(E.$pass())
      .pipe($into(seen));
    expect(E.run).not.toBe(D.run);
    expect(await rejection(E.run(chain))).toBe(error);
    expect(seen).toEqual(range(5));
  });

  test("pass an error out of each other's pipelines", async () => {
    const inner = E.new_stream({ pipeline: [D.new_stream({ pipeline: [$failAt(5, error)] })] });
    expect(await rejection(D.run(range(9), inner))).toBe(error);
  });

  test('refuse to read and write one file', async () => {
    const file = saved(inFolder('a'), 'old');
    const outcome = await rejection(D.run(D.new_stream({ file }).pipe(E.new_stream('write', { file }))));
    expect([outcome.code, textOf(file)]).toEqual(['ERR_SAME_FILE', 'old']);
  });

  test('share a run with atomic: true', async () => {
    const write = E.new_stream('write', 'atomic', { file: saved(inFolder('a'), 'old') });
    await rejection(
      D.run(
        ['new'],
        write,
        D.$('stop', (send) => send.error(error)),
        { atomic: true },
      ),
    );
    expect(textOf(inFolder('a'))).toBe('old');
  });
});

describe('fake timers that were switched on before the load', () => {
  // Long enough for the streams to let timers go first, and with a failure that waits on a foreign writable.
  async function job(D, Writable) {
    let count = 0;
    const slow = (n) => {
      for (const start = process.uptime(); process.uptime() - start < 0.001;);
      return n < 60 ? count++ : JSON.parse('{');
    };
    const stuck = new Writable({ objectMode: true, highWaterMark: 99, write() {} });
    await D.run(Array(99).keys(), D.$map(slow), stuck, { patience: 20 }).catch(() => {});
    return count;
  }

  test('by jest do not stop a chain', async () => {
    jest.useFakeTimers();
    jest.spyOn(process, 'emitWarning').mockImplementation(() => {});
    try {
      expect(await job(anotherCopy(), require('node:stream').Writable)).toBe(60);
    } finally {
      jest.useRealTimers();
      jest.restoreAllMocks();
    }
  });

  test('by node:test do not stop a chain', async () => {
    const start = `(${job})(require('steamduct'), require('node:stream').Writable).then(console.log)`;
    const result = await runNode(['-e', `require('node:test').mock.timers.enable(); ${start}`]);
    expect(result).toMatchObject({ stdout: '60\n', status: 0 });
  });
});

test("the protocol's table has each state with its transitions", () => {
  const page = fs.readFileSync(path.join(root, 'docs', 'protocol.md'), 'utf8');
  const rows = [...page.matchAll(/^\| (\w+) +\| `(\w+)` +\|[^|]+\|([^|]*)\|$/gm)].map(
    ([, side, state, next]) => [
      side,
      state,
      Object.fromEntries([...next.matchAll(/(\w+) → `(\w+)`/g)].map(([, event, to]) => [event, to])),
    ],
  );
  const states = Object.entries(TRANSITIONS).flatMap(([side, table]) =>
    Object.entries(table).map((row) => [side, ...row]),
  );
  expect(rows).toEqual(states);
});
