const { pipeline } = require('node:stream/promises');
const D = require('steamduct');

const error = new Error('broken');

/** Joins with `.pipe()` and listens everywhere, as careful code does. */
const piped = (...members) =>
  new Promise((resolve, reject) => {
    for (const member of members) member.on('error', reject);
    members.reduce((from, to) => from.pipe(to)).on('finish', resolve);
  });

/** The ways to join streams. Each gives a promise. */
const WAYS = { '.pipe()': piped, 'stream.pipeline': pipeline, run: D.run };

/** A `stream` of ours with no end. Tells how many items it has `given`, and whether it `isFreed`. */
function endless(itemOf = (n) => n) {
  const source = { given: 0, isFreed: false };
  function* values() {
    try {
      for (;;) yield itemOf(source.given++);
    } finally {
      source.isFreed = true;
    }
  }
  return Object.assign(source, { stream: D.new_stream({ values: values() }) });
}

/** A step that throws `error` after it has passed this many items. */
function failAt(count) {
  return D.$watch(() => {
    if (count-- === 0) throw error;
  });
}

/** Up to version 3, through2 keeps a flag of its own. */
const isClosed = (stream) => stream.destroyed || stream._destroyed === true;

module.exports = { WAYS, endless, error, failAt, isClosed };
