/** Both ways to run a transform: `library()` gives the factories, and `run` resolves to the output. */
module.exports = [
  {
    way: 'step',
    library: () => require('steamduct/core'),
    async run(items, ...steps) {
      const { pull, $drain } = this.library();
      return await pull(items, ...steps, $drain({ sink: [] }));
    },
  },
  {
    way: 'stream',
    library: () => require('steamduct'),
    async run(items, ...streams) {
      const source = this.library().new_stream({ values: items });
      const output = [];
      for await (const item of streams.reduce((above, below) => above.pipe(below), source)) output.push(item);
      return output;
    },
  },
];
