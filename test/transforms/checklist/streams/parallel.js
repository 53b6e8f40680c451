const { $pass: passing } = require('../steps/common');

const PASS = require.resolve('../../../node/parallel/fixtures/pass');

module.exports = { $parallel: { ...passing, args: [PASS], wrong: [[], [1], [PASS, { threads: 0 }]] } };
