// Entries in the form of ./common.js.
const FALSY = [0, '', false, NaN, null];
const NO_FUNCTION = [[], ['x'], [async (_item) => {}]];
const isNine = (item) => item === 9;

// prettier-ignore
module.exports = {
  $chunkify_keep: {
    args: [isNine], one: [[1], [[1]]], many: [[1, 9, 9, 2], [[1, 9], [9], [2]]], falsy: [[0, ''], [[0, '']]], atEnd: 1,
    wrong: [...NO_FUNCTION, [isNine, 'x'], [isNine, async (_items) => {}]],
  },
  $chunkify_toss: {
    args: [isNine], one: [[1], [[1]]], many: [[9, 1, 9, 9, 2], [[1], [2]]], falsy: [[0, ''], [[0, '']]], atEnd: 1,
    wrong: [...NO_FUNCTION, [isNine, 'x']],
  },
  $once_before_first: {
    args: [(send) => send('a')], one: [[1], ['a', 1]], many: [[1, 2], ['a', 1, 2]], falsy: [FALSY, ['a', ...FALSY]],
    wrong: [...NO_FUNCTION, [(_item, _send) => {}]],
  },
  $once_with_first: {
    args: [(item, send) => send([item])], one: [[1], [[1]]], many: [[1, 2], [[1], 2]], falsy: [[0, ''], [[0], '']],
    wrong: [...NO_FUNCTION, [() => {}]],
  },
  $once_after_last: {
    args: [(send) => send('z')], one: [[1], [1, 'z']], many: [[1, 2], [1, 2, 'z']], falsy: [FALSY, [...FALSY, 'z']],
    empty: ['z'], atEnd: 1, wrong: [...NO_FUNCTION, [(_item, _send) => {}]],
  },
};
