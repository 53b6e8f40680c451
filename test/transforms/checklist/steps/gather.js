// Entries in the form of common.js.

const FALSY = [0, '', false, NaN, null];
const NO_KEY = [[], [true], [async (item) => item]];
const NO_SETTINGS = [1, { unknown: 1 }, { sorted: 'yes' }];
const itself = (item) => item;
const listing = [itself, (list, item) => [...list, item], () => []];

// prettier-ignore
module.exports = {
  $enumerate: {
    args: [1], one: [['a'], [[1, 'a']]], many: [['a', 'b'], [[1, 'a'], [2, 'b']]],
    falsy: [FALSY, FALSY.map((item, index) => [index + 1, item])], wrong: [['1'], [1.5], [NaN], [{ from: 1 }]],
  },
  $flat_map: {
    args: [(item) => [item, item]], one: [[1], [1, 1]], many: [[1, 2], [1, 1, 2, 2]],
    falsy: [FALSY, FALSY.flatMap((item) => [item, item])], wrong: [[], ['x'], [[1]]],
  },
  $unique: {
    one: [[1], [1]], many: [[2, 1, 2, 3], [2, 1, 3]], falsy: [[...FALSY, ...FALSY], FALSY], isSilent: true,
    wrong: [...NO_KEY.slice(1), [{ key: 'id' }], ...NO_SETTINGS.map((settings) => ['id', settings])],
  },
  $count_by: {
    args: [itself], one: [['a'], [['a', 1]]], many: [['b', 'a', 'b'], [['b', 2], ['a', 1]]],
    falsy: [FALSY, FALSY.map((item) => [item, 1])], atEnd: 2, isSilent: true,
    wrong: [...NO_KEY, ...NO_SETTINGS.map((settings) => ['id', settings])],
  },
  $reduce_by: {
    args: listing, one: [[1], [[1, [1]]]], many: [[2, 1, 2], [[2, [2, 2]], [1, [1]]]],
    falsy: [FALSY, FALSY.map((item) => [item, [item]])], atEnd: 2, isSilent: true,
    wrong: [
      [], ['id'], ['id', itself], ['id', itself, 0], ['id', async () => {}, itself], ['id', itself, async () => {}],
      ...NO_SETTINGS.map((settings) => [...listing, settings]),
    ],
  },
};
