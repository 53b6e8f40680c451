const { stripVTControlCharacters } = require('node:util');
const fc = require('fast-check');
const { $tabulate, NULL } = require('steamduct/core');
const { gather, thrownBy, coded } = require('../../core/helpers');

const table = (items, settings) => gather(items, $tabulate(settings));

/** What stands between the borders of a table of one cell. */
const cell = (value, settings) =>
  table([[value]], { headings: false, pad: 0, width: 5, ...settings })
    .slice(1, -1)
    .map((line) => line.slice(1, -1));

const [RED, RESET] = ['\x1b[31m', '\x1b[0m'];

test("objects are shown under the first one's keys", () => {
  expect(
    table([
      { name: 'Ada', born: 1815 },
      { born: 1906, other: 1 },
    ]),
  ).toEqual([
    '┌──────────────┬──────────────┐',
    '│ name         │ born         │',
    '├──────────────┼──────────────┤',
    '│ Ada          │ 1815         │',
    '│              │ 1906         │',
    '└──────────────┴──────────────┘',
  ]);
});

test('settings by column fall back on the general ones', () => {
  const settings = {
    keys: [2, 0, 1],
    headings: ['c', null, 'b'],
    width: 4,
    widths: [2],
    alignment: 'right',
    alignments: ['left', null, 'center'],
    pad: '.',
    box: 'round',
  };
  expect(table([['x', 'y', 'z']], settings)).toEqual([
    '╭────┬──────┬──────╮',
    '│.c .│.   0.│. b  .│',
    '├────┼──────┼──────┤',
    '│.z .│.   x.│. y  .│',
    '╰────┴──────┴──────╯',
  ]);
});

test.each([
  [null, 'null'],
  [NULL, 'null'],
  [-Infinity, '-Infinity'],
  [10n, '10'],
  [new Date(0), '1970-01-01T00:00:00.000Z'],
  [new Date(NaN), 'Invalid Date'],
  [{ a: [1] }, '{"a":[1]}'],
  ['a\tb\r\n\0\x7f', 'a\\tb\\r\\n\\u0000\\u007f'],
  ['\x1b[2J\u202e', '\\u001b[2J\\u202e'],
])('%p is shown as %s', (value, text) => {
  expect(cell(value, { width: 30 })).toEqual([text.padEnd(30)]);
});

const WIDTHS = {
  a: 1,
  日: 2,
  'e\u0301': 1,
  'ก\u0e34': 1,
  '\u1112\u1161\u11ab': 2,
  '😀': 2,
  '🥲': 2,
  '❤\ufe0f': 2,
  '👍🏽': 2,
  '👨‍👩‍👧': 2,
  '🇩🇪': 2,
  [`${RED}r${RESET}`]: 1,
};

test.each(Object.entries(WIDTHS))('%j is %i wide', (text, width) => {
  expect(cell(text)).toEqual([text + ' '.repeat(5 - width)]);
});

describe('a text that is too wide', () => {
  test.each([
    ['abcde', {}, 'abcde'],
    ['abcdef', {}, 'abcd…'],
    ['abcdef', { ellipsis: '' }, 'abcde'],
    ['abcdef', { ellipsis: '...' }, 'ab...'],
    ['abcdef', { ellipsis: '...', width: 2 }, '..'],
    ['a日本語', {}, 'a日… '],
    ['abc👨‍👩‍👧d', {}, 'abc… '],
    [`${RED}abcdef${RESET}`, {}, `${RED}abcd…${RESET}`],
  ])('%j with %j is cut to %j', (text, settings, expected) => {
    expect(cell(text, settings)).toEqual([expected]);
  });

  test("goes on in further lines with overflow: 'show'", () => {
    expect(table([['abcde', 'x']], { overflow: 'show', width: 2, headings: false }).slice(1, -1)).toEqual([
      '│ ab │ x  │',
      '│ cd │    │',
      '│ e  │    │',
    ]);
  });

  test('keeps its colour there, and off the border', () => {
    expect(cell(`${RED}abcdef${RESET}g`, { overflow: 'show' })).toEqual([
      `${RED}abcde${RESET}`,
      `${RED}f${RESET}g   `,
    ]);
  });

  test('is broken between characters, however long it is', () => {
    expect(cell('👍🏽👨‍👩‍👧'.repeat(5000), { overflow: 'show' })).toEqual(Array(5000).fill('👍🏽👨‍👩‍👧 '));
  });
});

describe('fit', () => {
  test('shares the width in proportion', () => {
    expect(table([[1, 2]], { fit: 15, widths: [10, 30], pad: 0 })[0]).toBe('┌───┬─────────┐');
  });

  test('is the width of every line, whatever the cells hold', () => {
    const text = fc.array(fc.constantFrom(...Object.keys(WIDTHS))).map((parts) => parts.join(''));
    const column = fc.tuple(
      text,
      fc.integer({ min: 1, max: 40 }),
      fc.constantFrom('left', 'right', 'center'),
    );
    const widthOf = (line) =>
      Array.from(new Intl.Segmenter().segment(stripVTControlCharacters(line))).reduce(
        (sum, { segment }) => sum + (WIDTHS[segment] ?? 1),
        0,
      );
    const property = fc.property(
      fc.array(column, { minLength: 1, maxLength: 5 }),
      fc.nat(40),
      fc.constantFrom('show', 'hide'),
      (columns, spare, overflow) => {
        const [row, widths, alignments] = [0, 1, 2].map((part) => columns.map((each) => each[part]));
        const fit = 4 * columns.length + 1 + spare;
        expect(new Set(table([row], { widths, alignments, fit, overflow }).map(widthOf))).toEqual(
          new Set([fit]),
        );
      },
    );
    fc.assert(property, { seed: 1 });
  });

  test('that is too small is refused, at the call if the keys are known', () => {
    expect(thrownBy(() => table([[1, 2]], { fit: 8 }))).toEqual(coded('ERR_BAD_ARGUMENT', '9 or more'));
    expect(thrownBy(() => $tabulate({ keys: ['a'], fit: 4 }))).toEqual(
      coded('ERR_BAD_ARGUMENT', '5 or more'),
    );
  });
});

test.each([['text'], [null], [Buffer.from('a')], [[]], [{}]])('%p is refused as the first row', (item) => {
  expect(thrownBy(() => table([item]))).toEqual(coded('ERR_BAD_ITEM', '$tabulate'));
});

describe('a style', () => {
  test.each([RED, '\x1b[8m', '\x1b[38;5;0m', '\x1b[1;31m\x1b[39m', `${RESET}\x1b[7m`])(
    '%j ends with its cell',
    (code) => {
      for (const overflow of ['hide', 'show'])
        expect(cell(`${code}ab`, { overflow })).toEqual([`${code}ab${RESET}   `]);
    },
  );

  test.each([RESET, '\x1b[m', '\x1b[39m'])('that is closed by %j is left as it is', (code) => {
    expect(cell(`${RED}ab${code}`)).toEqual([`${RED}ab${code}   `]);
  });

  test('ends with a heading and with the padding too', () => {
    const [, heading] = table([{ [`${RED}a`]: 1 }], { width: 1, pad: `${RED}.` });
    expect(heading).toBe(`│${RED}.${RESET}${RED}a${RESET}${RED}.${RESET}│`);
  });
});
