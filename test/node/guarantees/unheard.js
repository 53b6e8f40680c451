/** A script that fails a chain of this shape with no listener, and prints each uncaught exception. */
function unheard(D, shape) {
  process.on('uncaughtException', (error) => console.log(error.code ?? error.message));
  const source = D.new_stream({ values: [1, 2, 3] });
  const bad = D.$((_item) => {
    throw new Error('bad item');
  });
  const sink = () => D.new_stream('devnull');
  const foreign = () => new (require('node:stream').PassThrough)({ objectMode: true });
  ({
    'a chain': () => source.pipe(bad).pipe(D.$pass()).pipe(sink()),
    'a chain without a reader': () => source.pipe(bad),
    'a fork': () => [source.pipe(bad).pipe(sink()), bad.pipe(sink())],
    'a pipeline': () => D.new_stream({ pipeline: [source, bad, foreign(), sink()] }),
    'a tap': () => source.pipe(D.$tap(bad)).pipe(sink()),
    'a track': () => source.pipe(D.$select(() => ({ key: 0 }), [bad])).pipe(sink()),
    'a chain into a foreign stream': () => source.pipe(bad).pipe(foreign()).resume(),
    'a chain with a listener only above': () =>
      source
        .on('error', () => {})
        .pipe(bad)
        .pipe(sink()),
    'a chain below a foreign stream': () => source.pipe(foreign()).pipe(bad).pipe(sink()),
  })[shape]();
}

module.exports = { unheard };
