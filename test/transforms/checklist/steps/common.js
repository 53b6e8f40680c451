// One entry for each pure transform.
//   args          what the factory is called with
//   many          an input, and its output
//   one, falsy    likewise; a string in place of the output is the code of the error
//   empty         the output for no input, if there is any
//   atEnd         how many outputs of `many` are sent only at the end
//   isSilent      it sends nothing before the end, so it cannot be tried on an endless source
//   wrong         lists of arguments that it must refuse

const FALSY = [0, '', false, NaN, null];
const JSONS = ['0', '""', 'false', 'null', 'null'];
const TEXTS = ['0', '', 'false', 'null', 'null'];
const REFUSED = [[0], 'ERR_BAD_ITEM'];
const NO_FUNCTION = [[], ['x'], [async (_item) => {}]];
const NO_COUNT = [[-1], [1.5], ['1'], [NaN]];
const NO_SETTINGS = [[1], [{ unknown: 1 }]];
const NO_STRINGIFY = [['x'], [async (_item) => '']];

const same = (items) => [items, items];
const passing = { one: same([1]), many: same([1, 2, 3]), falsy: same(FALSY) };
const gathering = { atEnd: 1, isSilent: true };
const isLarge = (item) => typeof item === 'number' && item > 9;
const lines = (texts) => texts.map((text) => `${text}\n`);
const mapping = {
  args: [(item) => [item]],
  one: [[1], [[1]]],
  many: [
    [1, 2],
    [[1], [2]],
  ],
  falsy: [FALSY, FALSY.map((item) => [item])],
  wrong: NO_FUNCTION,
};
const [OPEN, CLOSE, SINGLE] = ['<a', '>a', '^a'].map(($key) => Object.freeze({ $key }));

// prettier-ignore
module.exports = {
  $pass: { ...passing, wrong: [[1]] },
  $drop: { one: [[1], []], many: [[1, 2], []], falsy: [FALSY, []], isSilent: true, wrong: [[1]] },
  $map: mapping,
  $transform: { ...mapping, name: '$map' },
  $filter: { ...passing, args: [(item) => item !== 2], many: [[1, 2, 3], [1, 3]], wrong: NO_FUNCTION },
  $watch: { ...passing, args: [() => {}], wrong: NO_FUNCTION },
  $take: { ...passing, args: [9], wrong: [[], ...NO_COUNT] },
  $skip: { args: [1], one: [[1], []], many: [[1, 2, 3], [2, 3]], falsy: [FALSY, FALSY.slice(1)], wrong: [[], ...NO_COUNT] },
  $sample: { ...passing, args: [1], wrong: [[2], [-1], [NaN], ['1'], [1, { seed: 'x' }], [1, { headers: 1 }], [1, { unknown: 1 }]] },
  $spread: {
    one: [[[1]], [1]], many: [[[1, 2], [3]], [1, 2, 3]], falsy: [[FALSY, []], FALSY],
    wrong: [...NO_SETTINGS, [{ indexed: 1 }]],
  },
  $as_list: {
    args: ['a'], one: [[{ a: 1 }], [[1]]], many: [[{ a: 1 }, { a: 2 }], [[1], [2]]], falsy: REFUSED,
    wrong: [[], [['a']], [null]],
  },
  $surround: {
    args: [{ first: '[', last: ']' }], empty: ['[', ']'], one: [[1], ['[', 1, ']']], many: [[1, 2], ['[', 1, 2, ']']],
    falsy: [FALSY, ['[', ...FALSY, ']']], atEnd: 1, wrong: [[], ...NO_SETTINGS, [{ leapfrog: () => true }]],
  },
  $intersperse: {
    args: ['|', '-'], one: [[1], ['|', 1, '|']], many: [[1, 2], ['|', 1, '-', 2, '|']],
    falsy: [[0, null, ''], ['|', 0, '-', null, '-', '', '|']], atEnd: 1, wrong: [[1, 2, 3, 4], [async () => {}]],
  },
  $reduce: {
    ...gathering, args: [(list, item) => [item, ...list], []], empty: [[]], one: [[1], [[1]]], many: [[1, 2], [[2, 1]]],
    falsy: [FALSY, [FALSY.toReversed()]], wrong: NO_FUNCTION,
  },
  $collect: { ...gathering, empty: [[]], one: [[1], [[1]]], many: [[1, 2], [[1, 2]]], falsy: [FALSY, [FALSY]], wrong: [[() => {}]] },
  $count: {
    empty: [0], one: [['a'], ['a', 1]], many: [['a', 'b'], ['a', 'b', 2]], falsy: [FALSY, [...FALSY, 5]], atEnd: 1,
    wrong: NO_FUNCTION.slice(1),
  },
  $batch: {
    args: [2], one: [[1], [[1]]], many: [[1, 2, 3], [[1, 2], [3]]], falsy: [FALSY, [[0, ''], [false, NaN], [null]]],
    atEnd: 1, wrong: [[0], ...NO_COUNT],
  },
  $window: {
    args: [{ width: 2 }], one: [[1], [[null, 1], [1, null]]], many: [[1, 2], [[null, 1], [1, 2], [2, null]]],
    falsy: [[0, ''], [[null, 0], [0, ''], ['', null]]], atEnd: 1, wrong: [...NO_SETTINGS, [{ width: 0 }], [{ width: Infinity }]],
  },
  $lookaround: {
    one: [[1], [[null, 1, null]]], many: [[1, 2], [[null, 1, 2], [1, 2, null]]],
    falsy: [[0, ''], [[null, 0, ''], [0, '', null]]], atEnd: 1, wrong: [...NO_SETTINGS, [{ delta: -1 }], [{ delta: Infinity }]],
  },
  $sort: {
    ...gathering, one: same([1]), many: [[2, 3, 1], [1, 2, 3]], falsy: [['a', ''], ['', 'a']], atEnd: 3,
    wrong: [...NO_SETTINGS, [{ direction: 'up' }], [{ key: [] }], [{ sorter: 'a' }]],
  },
  $join: {
    ...gathering, args: ['|'], empty: [''], one: same(['a']), many: [['a', ['b', 'c']], ['a|b, c']],
    falsy: [FALSY, [TEXTS.join('|')]], wrong: [[1], ['', 1]],
  },
  $as_text: { one: same(['a']), many: [['a', { b: 1 }], ['a', '{"b":1}']], falsy: [FALSY, TEXTS], wrong: NO_STRINGIFY },
  $as_line: { one: [['a'], ['a\n']], many: [['a', [1]], ['a\n', '[1]\n']], falsy: [FALSY, lines(TEXTS)], wrong: NO_STRINGIFY },
  $stringify: { one: [['a'], ['"a"']], many: [['a', [1]], ['"a"', '[1]']], falsy: [FALSY, JSONS], wrong: NO_STRINGIFY },
  $as_json_line: { one: [['a'], ['"a"\n']], many: [[1, [2]], ['1\n', '[2]\n']], falsy: [FALSY, lines(JSONS)], wrong: [['pretty']] },
  $as_json_list: {
    ...gathering, empty: ['[]'], one: [[1], ['[1]']], many: [[1, 'a'], ['[1,"a"]']], falsy: [FALSY, [`[${JSONS}]`]],
    wrong: [['ugly'], [{ pretty: true }]],
  },
  $tabulate: {
    args: [{ width: 1, pad: 0, headings: false }], one: [[[1]], ['┌─┐', '│1│', '└─┘']],
    many: [[[1], [2]], ['┌─┐', '│1│', '│2│', '└─┘']], falsy: [[[0], ['']], ['┌─┐', '│0│', '│ │', '└─┘']], atEnd: 1,
    wrong: [
      ...NO_SETTINGS,
      ...[
        { keys: 'a' }, { keys: [] }, { headings: 'a' }, { headings: [1] }, { width: 0 }, { widths: 3 }, { widths: [-1] },
        { alignment: 'top' }, { alignments: ['top'] }, { pad: -1 }, { ellipsis: 1 }, { box: 'double' }, { fit: '80' },
        { overflow: 'scroll' },
      ].map((settings) => [settings]),
    ],
  },
  $recycle: {
    ...passing, args: [isLarge, (n, send) => send(isLarge(n) ? n - 9 : n)],
    many: [[30, 2, 10], [3, 2, 1]], wrong: [[], [() => true], ['x', (_item, _send) => {}], [() => true, 42]],
  },
  $decode: {
    one: [[Buffer.from('é')], ['é']], many: [[Buffer.from('aaaa'), Buffer.from('bbbb')], ['aaaa', 'bbbb']], falsy: REFUSED,
    wrong: [['no-such-encoding'], ['utf-8', { invalid: 'skip' }]],
  },
  $split: {
    one: same(['a']), many: [['a\nb', 'c\nd'], ['a', 'bc', 'd']], falsy: [['', '\n', '0'], ['', '0']], atEnd: 1,
    wrong: [...NO_SETTINGS, [{ matcher: '' }]],
  },
  $parse_csv: {
    one: [['a,b\n1,2'], [{ a: '1', b: '2' }]], many: [['a,b\n1,', '2\n3,4\n'], [{ a: '1', b: '2' }, { a: '3', b: '4' }]],
    falsy: [['', 'a,b\n', '', '0,'], [{ a: '0', b: '' }]], wrong: [...NO_SETTINGS, [{ headers: 1 }]],
  },
  $as_csv: {
    one: [[{ a: 1 }], ['a\n', '1\n']], many: [[[1, 2], [3, 4]], ['1,2\n', '3,4\n']], falsy: [[[0, '', false, null]], ['0,,false,\n']],
    wrong: [...NO_SETTINGS, [{ newline: ';' }]],
  },
  $split_tsv: {
    one: [['a\tb'], [['a', 'b']]], many: [['a\tb\nc', '\td'], [['a', 'b'], ['c', 'd']]], falsy: [['', '\t0\n'], [['', '0']]],
    atEnd: 1, wrong: [...NO_SETTINGS, [{ splitter: '' }]],
  },
  $as_tsv: {
    one: [[[1, 2]], ['1\t2\n']], many: [[[1], [2]], ['1\n', '2\n']], falsy: [[[0, '', false]], ['0\t\tfalse\n']],
    wrong: NO_SETTINGS,
  },
  $parse_json_lines: {
    one: [['[1]'], [[1]]], many: [['1\n[', '2]\n'], [1, [2]]], falsy: [['', '0\n""\nfalse\nnull\n'], [0, '', false, null]],
    wrong: NO_SETTINGS,
  },
  $on_datom: {
    args: ['^a', (_d, send) => send('found')], one: [[SINGLE], ['found']], many: [[OPEN, SINGLE], [OPEN, 'found']],
    falsy: same(FALSY), wrong: [[], ['^a'], [1, (_d) => {}], ['^a', () => {}]],
  },
  $validate_regions: { one: same([SINGLE]), many: same([OPEN, SINGLE, CLOSE]), falsy: same(FALSY), wrong: [[1]] },
};
