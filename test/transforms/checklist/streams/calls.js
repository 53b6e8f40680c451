const REFUSED = [[0], 'ERR_BAD_ITEM'];

// prettier-ignore
module.exports = {
  $hash: {
    args: ['sha256', () => {}], one: [['a'], ['a']], many: [['a', 'bc'], ['a', 'bc']], falsy: REFUSED,
    wrong: [[], ['sha256'], ['klingon', String], [String, 'sha256']],
  },
  // A child joins its input as it likes, so `many` has one item, and an endless source has no fixed first chunk.
  $exec: {
    args: ['cat'], one: [['a'], [Buffer.from('a')]], many: [['é€'], [Buffer.from('é€')]], falsy: REFUSED,
    isSilent: true, wrong: [[], ['cat', 'file']],
  },
};
