const fs = require('node:fs');
const path = require('node:path');

/** The entries of all files in a folder: `steps` for pure transforms, `streams` for those of the shell alone. */
module.exports = (folder) => {
  const files = fs.readdirSync(path.join(__dirname, folder));
  return Object.assign({}, ...files.map((file) => require(`./${folder}/${file}`)));
};
