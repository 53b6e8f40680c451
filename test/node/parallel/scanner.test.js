const { $parse_csv } = require('steamduct/core');
const { planOf } = require('../../../src/core/step/define');
const { scannerMaker } = require('../../../src/node/parallel/scanner');
const { unitsOf } = require('../../../src/node/parallel/units');
const { range } = require('../../support/streams');
const { seeded } = require('./tools');

const PARTS = [
  '"',
  '"',
  '""',
  '"a"',
  ',',
  ',',
  ',"',
  '",',
  '\n',
  '\n',
  '"\n',
  '\r',
  '\r\n',
  ' ',
  '\t',
  '\\',
  '#',
  'abcde',
];
const inOwnMemory = (text) => Buffer.from(new Uint8Array(Buffer.from(text)).buffer);

/** A reader that is at rest below a table's first rows, and what gives it more text. */
function openReader(settings) {
  const send = Object.assign(() => {}, { is_cut_off: false });
  const step = $parse_csv({ delimiter: ',', ...settings, on_error() {}, on_warning() {} });
  const hooks = planOf('test', step).open(send, { canWait: false });
  const read = (text) => {
    hooks.item(text, send);
    while (hooks.more(send));
    return hooks.cursor.rest();
  };
  return [read, read(`a,b\n${'1,"2"\n'.repeat(25)}`)];
}

test.each([
  {},
  { strict: true },
  { trim: true },
  { escape: '\\' },
  { comments: '#' },
  { escape: '\\', strict: true },
])(
  'in any mess of quotes, a sure end is one at which the reader rests, in that line, with %j',
  (settings) => {
    const random = seeded(1);
    const [read, first] = openReader(settings);
    const makeScanner = scannerMaker(first, undefined, unitsOf());
    let [rest, quoted] = [first, 0];
    for (let run = 0; run < Number(process.env.RUNS ?? 3000); run++) {
      const text = `x,${range(12)
        .map(() => PARTS[Math.floor(random() * PARTS.length)])
        .join('')}`.slice(2 * (run % 2));
      const [scanner, bytes] = [makeScanner(), inOwnMemory(text)];
      for (const length of [Math.floor(random() * bytes.length), bytes.length]) scanner.scan(bytes, length);
      const sure = text.slice(0, scanner.end);
      if (sure.includes('"')) quoted++;
      const line = rest.line + scanner.lines;
      const after = read(sure);
      if (after?.line !== line) throw new Error(`Not at rest in line ${line} after ${JSON.stringify(sure)}`);
      // This row keeps a last CR apart from an LF at the start of the next text.
      rest = read('1,2\n');
    }
    expect(quoted).toBeGreaterThan(300);
  },
);
