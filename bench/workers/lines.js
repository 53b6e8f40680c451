const { $as_line, $filter, $map, $split } = require('steamduct/core');
const { addMark, dropDate, keep } = require('../shared/log');

module.exports = () => [$split(), $filter(keep), $map(dropDate), $map(addMark), $as_line()];
