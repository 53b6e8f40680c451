const { picking } = require('../shared/events');

module.exports = () => picking(require('steamduct/core'));
