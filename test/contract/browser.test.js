// The bundle brings readable-stream with the stand-ins for `events`, `buffer` and `process` that a page gets.
const { loadSource } = require('../browser/bundle');
const { contract } = require('./contract');

contract(loadSource());
