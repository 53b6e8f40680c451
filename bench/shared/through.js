const { output } = require('./files');
const { withSlowSink } = require('./slow-sink');

/** The work of piping a file through the streams that `stages(steamduct)` gives, into the output file. */
function fileToFile(input, stages) {
  return ({ folder }, finish = require('steamduct').run) => {
    const steamduct = require('steamduct');
    const { new_stream } = steamduct;
    return () => {
      const chain = [new_stream('read', { file: input(folder) }), ...stages(steamduct)];
      return finish(chain.reduce((a, b) => a.pipe(b)).pipe(new_stream('write', { file: output(folder) })));
    };
  };
}

/** Our two contenders for a job on every core. `name` is that of a file in bench/workers. */
function inParallel(input, name) {
  const module = require.resolve(`../workers/${name}`);
  const contender = fileToFile(input, ({ $parallel }) => [$parallel(module)]);
  return withSlowSink(contender, 2 ** 16, (chunk) => chunk.length);
}

module.exports = { fileToFile, inParallel };
