const fc = require('fast-check');
const { $decode, $join, $parse_json_lines, $parse_json_list, $split, $stringify } = require('steamduct/core');
const { runScript } = require('../../support/streams');
const { cut, outcome, run } = require('./helpers');

describe('long chunks, in which the lines beyond ASCII are decoded apart', () => {
  const plain = fc
    .tuple(fc.nat(900), fc.constantFrom('\n', '\r\n', '\r', ''))
    .map(([length, end]) => Buffer.from('x'.repeat(length) + end));
  const odd = fc.constantFrom('é', '美\n', '😀\r\n', 'Ŋ', '\ufeff', '\n').map((text) => Buffer.from(text));
  const bad = fc
    .constantFrom([0x8a], [0xe2, 0x82], [0xff], [0xed, 0xa0, 0x80])
    .map((bytes) => Buffer.from(bytes));
  const part = fc.oneof(
    { arbitrary: plain, weight: 30 },
    { arbitrary: odd, weight: 15 },
    { arbitrary: bad, weight: 1 },
  );
  const bytes = fc
    .array(part, { minLength: 20, maxLength: 60 })
    .map((parts) => Buffer.concat([Buffer.from('a\n'), ...parts, Buffer.from('z')]));
  const sizes = fc.array(fc.integer({ min: 1000, max: 6000 }), { minLength: 1, maxLength: 4 });
  const holds = (check) => fc.assert(fc.property(bytes, sizes, check), { seed: 12, numRuns: 150 });

  test("give the lines of Node's own decoding", () =>
    holds((input, lengths) => {
      const chunks = cut(input, [3, ...lengths]);
      expect(run(chunks, $split({ invalid: 'replace' }))).toEqual(String(input).split(/\r\n|\r|\n/));
      expect(run(chunks, $split({ invalid: 'replace', matcher: '\nx' }))).toEqual(String(input).split('\nx'));
      expect(run(chunks, $decode({ invalid: 'replace' })).join('')).toBe(String(input));
    }));

  test('give the same lines and error as short ones', () =>
    holds((input, lengths) => {
      expect(outcome(cut(input, [3, ...lengths]), $split())).toEqual(outcome(cut(input, [100]), $split()));
    }));
});

describe('detach', () => {
  test('lets go of the chunks that kept lines and cells were cut from', async () => {
    const { stdout } = await runScript(async (D) => {
      require('node:v8').setFlagsFromString('--expose-gc');
      const gc = require('node:vm').runInNewContext('gc');
      const chunk = Buffer.from(`${'a'.repeat(3000)},${'b'.repeat(199)}\n`.repeat(20));
      async function held(reader) {
        const kept = [];
        let count = 0;
        await D.run(
          Array(200).fill(chunk),
          reader,
          D.$((item) => void (count++ % 20 || kept.push(item))),
        );
        const [before, { length }] = [(gc(), process.memoryUsage().heapUsed), kept];
        kept.length = 0;
        return `${before - (gc(), process.memoryUsage().heapUsed) > 6e6} ${length}`;
      }
      const csv = { headers: false, delimiter: ',' };
      for (const detach of [false, true])
        console.log(await held(D.$split({ detach })), await held(D.$parse_csv({ ...csv, detach })));
    });
    expect(stdout).toBe('true 200 true 200\nfalse 200 false 200\n');
  }, 30000);

  test('copies lines of bytes', () => {
    const chunk = Buffer.from('ab\ncd\n');
    const lines = run([chunk], $split({ encoding: 'buffer', detach: true }));
    chunk.fill(0);
    expect(lines.map((line) => [String(Buffer.from(line)), line.buffer.byteLength])).toEqual([
      ['ab', 2],
      ['cd', 2],
    ]);
  });
});

test('null stands for the default', () => {
  const unset = { encoding: null, big_integers: null, schema: null, on_error: null, detach: null };
  expect(
    run(['[1]'], $decode(null, null), $split(null), $parse_json_lines({ ...unset, lines: true })),
  ).toEqual([[1]]);
  expect(run(['[1,2]'], $parse_json_list({ ...unset, path: null }), $stringify(null), $join(null))).toEqual([
    '1\n2',
  ]);
});
