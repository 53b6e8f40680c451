// One set of expectations for Node's PassThrough and for our streams. Because the control must pass too, each
// expectation is a fact about Node. Where we differ on purpose, see differences.js.
const clauses = {
  writing: require('./clauses/writing'),
  reading: require('./clauses/reading'),
  piping: require('./clauses/piping'),
  closing: require('./clauses/closing'),
  iterating: require('./clauses/iterating'),
};
const differences = require('./differences');
const marks = require('./marks');
const { toolsOn } = require('./tools');

/** Runs the contract on a base: the library, and the module of streams that it stands on. */
function contract({ D, streams }, moreSubjects) {
  const step = () => D.$((item, send) => send(item));
  const asyncStep = () => D.$async(async (item, send) => send(await item));
  const subjects = {
    'a pass-through': () => D.new_stream(),
    'a step': step,
    'an async step': asyncStep,
    'a pipeline': () => D.new_stream({ pipeline: [step(), asyncStep(), D.new_stream()] }),
    'a bridge': () => D.$bridge(new WritableStream()),
    ...moreSubjects,
  };
  const tools = toolsOn(streams);
  describe.each(Object.entries(subjects))('%s', (_name, make) => {
    describe.each(Object.entries(clauses))('%s', (_title, clause) => {
      clause({ make, streams, ...tools });
    });
  });
  describe('highWaterMark', () => marks({ D, ...tools }));
  describe('differences', () => {
    const entries = Object.entries(differences);
    test.each(entries)('%s', (_title, check) => check({ D, ...tools }));
  });
}

module.exports = { contract };
