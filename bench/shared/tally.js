const { createHash } = require('node:crypto');

/**
 * The work of a parser, where `parse(onRow)` reads the input once. Keeping or hashing the rows would swamp the
 * memory or the time, so the timed pass only tallies them.
 */
function tallied(parse) {
  return async () => {
    let characters = 0;
    await parse((row) => {
      characters += row.customer.length + row.note.length;
    });
    return { characters, parse };
  };
}

/** The digest of that work: a second, untimed pass hashes every name and field, or those in `names`. */
async function hashRows({ characters, parse }, names) {
  const hash = createHash('sha1');
  await parse((row) => void hash.update(JSON.stringify(row, names)));
  return [characters, hash.digest('hex')];
}

module.exports = { hashRows, tallied };
