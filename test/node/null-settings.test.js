const D = require('steamduct');
const C = require('steamduct/core');

const fn = (item) => item;
const step = (item, send) => send(item);

// For each function that takes settings, the arguments before them.
const BEFORE = {
  $sample: [0.5],
  $spread: [],
  $window: [],
  $lookaround: [],
  $sort: [],
  $tabulate: [],
  $show_table: [],
  $surround: [],
  $decode: [],
  $split: [],
  $parse_csv: [],
  $split_tsv: [],
  $parse_json_lines: [],
  $parse_json_list: [],
  $as_csv: [],
  $as_tsv: ['a'],
  $unique: [fn],
  $count_by: [fn],
  $reduce_by: [fn, (sum, n) => sum + n, () => 0],
  $read_file: [],
  $lockstep: [[1]],
  $tap: [step],
  $map_async: [fn],
  $partition: [fn, () => D.$pass()],
  $drain: [],
};

// Calls with null for each optional argument.
const POSITIONAL = [
  ['$sample', null],
  ['$batch', null],
  ['$join', null, null],
  ['$as_text', null],
  ['$as_line', null],
  ['$stringify', null],
  ['$count', null],
  ['$decode', null, null],
  ['$encode', null],
  ['$show', null],
  ['$enumerate', null],
  ['$unique', null],
  ['$drain', null, null],
];

/** The settings of a function, as its refusal of an unknown one lists them. */
function settingsOf(call) {
  try {
    call({ 'no such': 1 });
  } catch ({ message }) {
    return [...message.split('Allowed:')[1].matchAll(/'(\w+)'/g)].map(([, name]) => name);
  }
  throw new Error('An unknown setting was accepted.');
}

/** The messages of the calls that fail with null for all the settings, or for one. */
function refusals(call) {
  const names = settingsOf(call);
  expect(names).not.toEqual([]);
  return [null, ...names.map((name) => ({ [name]: null }))].flatMap((settings) => {
    try {
      call(settings)?.destroy?.();
      return [];
    } catch ({ message }) {
      return message;
    }
  });
}

describe.each([
  ['steamduct', D],
  ['steamduct/core', C],
])('in %s', (_entry, library) => {
  test.each(Object.keys(BEFORE).filter((name) => name in library))(
    '%s takes null for its settings',
    (name) => {
      expect(refusals((settings) => library[name](...BEFORE[name], settings))).toEqual([]);
    },
  );

  test.each(POSITIONAL.filter(([name]) => name in library))(
    '%s takes null for what is optional',
    (name, ...args) => {
      expect(() => library[name](...args)?.destroy?.()).not.toThrow();
    },
  );
});

test.each([
  [{ values: [] }],
  [{ file: __filename }],
  ['lines', { file: __filename }],
  ['write', { file: require('node:os').devNull }],
  [{ url: require('node:url').pathToFileURL(__filename) }],
])('new_stream takes null for the settings of %j', (...args) => {
  expect(refusals((settings) => D.new_stream(...args, settings).on('error', () => {}))).toEqual([]);
});

test('null gives what the default gives', async () => {
  const through = (...stages) => D.new_stream({ pipeline: [['a,b\n1,2\n'], ...stages] }).toArray();
  const csv = [
    D.$parse_csv({ headers: null, delimiter: null }),
    D.$tap(step, { copy: null }),
    D.$as_csv(null),
  ];
  expect(await through(...csv, D.$join(null, null))).toEqual(
    await through(D.$parse_csv(), D.$as_csv(), D.$join()),
  );
  await D.run([1], { signal: null });
});
