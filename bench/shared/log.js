// The log of the jobs on lines, and the work on it.
const fs = require('node:fs');
const path = require('node:path');
const { output, seeded, writeLines } = require('./files');

/** 99 MB. */
const LINES = 1_500_000;
const input = (folder) => path.join(folder, 'app.log');

// The steps are light, so that the time is that of moving lines. The filter keeps three in four.
const keep = (line) => line !== '' && !line.includes(' DEBUG ');
const dropDate = (line) => line.slice(11);
const addLength = (line) => `${line.length} ${line}`;
/** In place of `addLength` beside mawk, which counts bytes and not characters. */
const addMark = (line) => `> ${line}`;

/** 66 bytes a line, and one line in eight has letters beyond ASCII. With `isShuffled`, the times are in no order. */
function writeLog(file, count, { isShuffled = false } = {}) {
  const { below, pick } = seeded(20240501);
  const levels = ['DEBUG', 'INFO', 'INFO', 'ERROR'];
  const actions = ['GET /api/items', 'POST /api/orders', 'GET /health', 'PUT /api/cart', 'GET /search'];
  const plain = ['alice', 'bob', 'carol', 'dave', 'erin', 'frank', 'grace'];
  const wide = ['Jürgen', 'Zoë', 'Łukasz', '美咲', 'Ольга'];
  writeLines(file, count, (index) => {
    const time = new Date(Date.UTC(2024, 4, 1) + (isShuffled ? below(count) : index) * 50).toISOString();
    const user = pick(below(8) === 0 ? wide : plain);
    return `${time} ${pick(levels)} ${pick(actions)} user=${user} took=${below(100)} ms`;
  });
}

/** The work as a synchronous loop, with `finish` as the second map. */
function bareLoop(folder, finish) {
  return () => {
    const [from, to] = [fs.openSync(input(folder), 'r'), fs.openSync(output(folder), 'w')];
    const decoder = new TextDecoder('utf-8', { fatal: true });
    const buffer = Buffer.allocUnsafe(2 ** 16);
    let rest = '';
    for (let size; (size = fs.readSync(from, buffer)) > 0;) {
      const lines = (rest + decoder.decode(buffer.subarray(0, size), { stream: true })).split('\n');
      rest = lines.pop();
      let text = '';
      for (const line of lines) if (keep(line)) text += `${finish(dropDate(line))}\n`;
      fs.writeSync(to, text);
    }
    fs.closeSync(from);
    fs.closeSync(to);
  };
}

module.exports = { LINES, addLength, addMark, bareLoop, dropDate, input, keep, writeLog };
