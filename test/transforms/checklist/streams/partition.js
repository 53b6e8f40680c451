// The entry of $partition, in the form of ../steps/common.js.

const { $pass: passing } = require('../steps/common');

const [key, make] = [(item) => typeof item, () => []];

module.exports = {
  $partition: {
    ...passing,
    args: [key, make],
    // Its targets get all the items, so an endless source would never be stopped.
    isSilent: true,
    wrong: [[], [key], [{}, make], [key, 'make'], [key, make, { sorted: 1 }], [key, make, { size: 1 }]],
  },
};
