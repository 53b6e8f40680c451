const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');

/** A seeded source of chance (xorshift): `below(n)` gives a whole number, `pick(list)` an element. */
function seeded(seed) {
  let state = seed;
  const below = (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % limit;
  };
  return { below, pick: (list) => list[below(list.length)] };
}

/** Writes the chunks and waits for the disk, so that no timed run competes with their write-back. */
function writeChunks(file, chunks) {
  const fd = fs.openSync(file, 'w');
  for (const chunk of chunks) fs.writeFileSync(fd, chunk);
  fs.fsyncSync(fd);
  fs.closeSync(fd);
}

/** Writes `count` lines, each made by `makeLine(index)`. */
function writeLines(file, count, makeLine) {
  function* chunks() {
    for (let start = 0; start < count; start += 10_000) {
      const length = Math.min(10_000, count - start);
      yield Array.from({ length }, (_, offset) => `${makeLine(start + offset)}\n`).join('');
    }
  }
  writeChunks(file, chunks());
}

/** Hashes an output file and removes it: the next run neither pays to truncate it nor can pass with it. */
async function takeDigest(file) {
  const hash = createHash('sha1');
  for await (const chunk of fs.createReadStream(file, { highWaterMark: 2 ** 20 })) hash.update(chunk);
  fs.rmSync(file);
  return hash.digest('hex');
}

/** The file that a contender writes. */
const output = (folder) => path.join(folder, 'output');

/** The `digest` of a job whose contenders write that file. */
const digestOutput = (_result, { folder }) => takeDigest(output(folder));

module.exports = { digestOutput, output, seeded, takeDigest, writeChunks, writeLines };
