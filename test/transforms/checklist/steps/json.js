// prettier-ignore
module.exports = {
  $parse_json_list: {
    one: [['[[1]]'], [[1]]], many: [['[1,[', '2]]'], [1, [2]]], falsy: [['', '[0,"",false,null]'], [0, '', false, null]],
    empty: 'ERR_BAD_JSON',
    wrong: [[1], [{ unknown: 1 }], [{ path: 1 }], [{ big_integers: true }]],
  },
};
