// Here loading is the work, so nothing may be loaded at the top of this file.
module.exports = {
  about: () => 'require the package in a fresh process',
  goals: { must: [{ times: 1, of: 'through2' }], aim: [{ ms: 15 }] },
  digest,
  contenders: {
    steamduct: () => () => require('steamduct').new_stream,
    // Version 5. It is an ES module, and `import()` takes about as long.
    through2: () => () => require('through2-5').objectTransform,
  },
};

// What was loaded must work: each contender gives a factory of pass-through streams.
async function digest(makeStream) {
  const stream = makeStream();
  stream.write('loaded');
  stream.end();
  const items = [];
  for await (const item of stream) items.push(item);
  return items;
}
