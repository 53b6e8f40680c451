// The rows of the table in docs/existing-code.md that need files or a process.
const fs = require('node:fs');
const { runScript, steady } = require('../support/streams');
const { next } = require('./tools');

module.exports = {
  async "`'finish'` of a file write"({ D, inFolder }) {
    const closedAtFinish = (open) => {
      let isClosed = false;
      const close = (fd, callback) => fs.close(fd, (error) => ((isClosed = true), callback(error)));
      const stream = open({ fs: { ...fs, close } }).end('a');
      return new Promise((resolve) => stream.on('finish', () => resolve(isClosed)));
    };
    const file = inFolder('a');
    expect(await closedAtFinish((settings) => D.new_stream('write', { file }, settings))).toBe(true);
    expect(await closedAtFinish((settings) => fs.createWriteStream(file, settings))).toBe(false);
  },

  async 'Opening a file to write'({ D, inFolder }) {
    const file = inFolder('a');
    fs.writeFileSync(file, 'old');
    const ours = D.new_stream('write', { file });
    expect(await steady(() => fs.readFileSync(file, 'utf8'))).toBe('old');
    await next(ours.destroy(), 'close');
    expect(fs.readFileSync(file, 'utf8')).toBe('old');
    await next(fs.createWriteStream(file).destroy(), 'close');
    expect(fs.readFileSync(file, 'utf8')).toBe('');
  },

  async 'A chain that nobody reads'() {
    const { stdout } = await runScript((D) => {
      const { PassThrough, Readable } = require('node:stream');
      const chains = { ours: D.new_stream(), nodes: new PassThrough({ objectMode: true }) };
      for (const [name, stream] of Object.entries(chains)) {
        Readable.from(Array(1000).fill(0)).pipe(stream);
        stream.on('end', () => console.log(name));
      }
    });
    expect(stdout).toBe('ours\n');
  },
};
