const { ROWS, input } = require('../shared/orders');
const { counted } = require('../shared/size');
const { hashRows, tallied } = require('../shared/tally');
const { contenders, diskBytes, prepare } = require('./csv');

const columns = { customer: 'text', note: 'text' };

module.exports = {
  about: ({ scale }) => `take two of the six columns from a file of ${counted(ROWS, scale)} rows`,
  goals: { must: [{ megabytes: 150 }], aim: [{ times: 1, of: 'udsv' }] },
  diskBytes,
  prepare,
  digest: (tally) => hashRows(tally, Object.keys(columns)),
  contenders: { steamduct, udsv: contenders.udsv },
};

function steamduct({ folder }) {
  const { $, $parse_csv, new_stream, run } = require('steamduct');
  return tallied((onRow) =>
    run(new_stream('read', { file: input(folder) }), $parse_csv({ columns }), $(onRow)),
  );
}
