const { pull, $drain } = require('steamduct/core');

/** What the steps make of the chunks. */
function run(chunks, ...steps) {
  const sink = [];
  pull(chunks, ...steps, $drain({ sink }));
  return sink;
}

/** The rows that came out and the error that ended the run, if any. */
function outcome(chunks, ...steps) {
  const rows = [];
  try {
    pull(chunks, ...steps, $drain({ sink: rows }));
    return { rows };
  } catch ({ code, message, line, raw }) {
    return { rows, error: { code, message, line, raw } };
  }
}

/** Bytes or a string in chunks of these sizes, taken in turn. */
function cut(input, sizes) {
  const chunks = [];
  for (let start = 0, turn = 0; start < input.length; turn++) {
    chunks.push(input.slice(start, (start += sizes[turn % sizes.length])));
  }
  return chunks;
}

/** The outcome for a file's content, having checked that byte by byte it is the same. */
function read(content, ...steps) {
  const bytes = Buffer.from(content);
  const whole = outcome([bytes], ...steps);
  expect(outcome(cut(bytes, [1]), ...steps)).toEqual(whole);
  return whole;
}

/** The rows of a file that must be read without an error. */
function rowsOf(content, ...steps) {
  const { rows, error } = read(content, ...steps);
  expect(error).toBeUndefined();
  return rows;
}

const latin1 = (text) => Buffer.from(text, 'latin1');
const utf16le = (text) => Buffer.from(text, 'utf16le');
const utf16be = (text) => utf16le(text).swap16();

module.exports = { run, outcome, cut, read, rowsOf, latin1, utf16le, utf16be };
