module.exports = { run: require('steamduct').run };
