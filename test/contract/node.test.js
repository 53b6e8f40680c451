const streams = require('node:stream');
const D = require('steamduct');
const { useFolder } = require('../support/streams');
const { contract } = require('./contract');
const nodeDifferences = require('./node-differences');
const { control } = require('./tools');

const inFolder = useFolder();
let files = 0;

contract(
  { D, streams },
  {
    'a write stream': () => D.new_stream('write', { file: inFolder(`${files++}`) }),
    'PassThrough (the control)': control,
  },
);

describe('differences that need Node', () => {
  test.each(Object.entries(nodeDifferences))('%s', (_title, check) => check({ D, inFolder }));
});
