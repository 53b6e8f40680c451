const { rewriting } = require('../shared/orders');

module.exports = () => rewriting(require('steamduct/core'));
