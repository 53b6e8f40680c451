// prettier-ignore
module.exports = {
  $map_async: {
    args: [async (item) => [item], { concurrency: 2 }],
    one: [[1], [[1]]], many: [[1, 2, 3], [[1], [2], [3]]], falsy: [[0, '', false, null], [[0], [''], [false], [null]]],
    wrong: [[], ['x'], [{}, String], [String, 1], [String, { concurrency: 0 }], [String, { ordered: 1 }], [String, { unknown: 1 }]],
  },
};
