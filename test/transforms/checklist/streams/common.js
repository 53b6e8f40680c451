// One entry for each transform that only the shell has, in the form of ../steps/common.js.

const fs = require('node:fs');
const { $pass: passing } = require('../steps/common');

const FILES = [__filename, require.resolve('../steps/common')];
const CONTENTS = FILES.map((file) => [file, fs.readFileSync(file)]);
const REFUSED = [[0], 'ERR_BAD_ITEM'];
const NO_RATE = [[], [0], [-1], [NaN], ['5']];

// prettier-ignore
module.exports = {
  $show: passing,
  $benchmark: passing,
  $stop_time: passing,
  $throttle_items: { ...passing, args: [1e6], wrong: NO_RATE },
  $throttle_bytes: {
    args: [1e6], one: [['a'], ['a']], many: [['a', 'bc'], ['a', 'bc']], falsy: [[''], ['']], wrong: NO_RATE,
  },
  $read_file: {
    one: [[FILES[0]], [CONTENTS[0]]], many: [FILES, CONTENTS], falsy: REFUSED, wrong: [['utf8'], [{ bare: 1 }]],
  },
  // It joins the texts that wait, so `many` has one, and an endless source has no fixed first chunk.
  $encode: {
    one: [['a'], [Buffer.from('a')]], many: [['é€'], [Buffer.from('é€')]], falsy: REFUSED, isSilent: true,
    wrong: [['klingon'], [1]],
  },
};
