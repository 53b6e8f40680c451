import { fault, printable } from '../../core/errors';
import { show } from '../../core/show';
import type { Platform } from './platform';

const streams: typeof import('node:stream') = require('readable-stream');

class Duplex extends streams.Duplex {}
// As on Node. The `destroy` that readable-stream gives a Duplex never answers the writes that wait behind a cork.
Duplex.prototype.destroy = streams.Writable.prototype.destroy as Duplex['destroy'];

/** The shell's surroundings in a browser bundle. */
export const platform: Platform = {
  Duplex,
  Buffer: require('buffer/').Buffer,
  errorMonitor: undefined,
  now: () => performance.now(),
  nextTick: (task) => queueMicrotask(task),
  nextLoop(task) {
    // A timer would be held back by 4 ms each time.
    const { port1, port2 } = new MessageChannel();
    port1.addEventListener('message', () => (port1.close(), task()));
    port1.start();
    port2.postMessage(null);
  },
  after(milliseconds, task) {
    const timer = setTimeout(task, milliseconds);
    return () => clearTimeout(timer);
  },
  onProcess: () => () => {},
  warn: (message) => console.warn(printable(message)),
  print: (to, line) => (to === 'stdout' ? console.log('%s', line) : console.error('%s', line)),
  inspect: show,
  stdioOf: () => undefined,
  load(where, name) {
    const fix = 'In a browser, give a web stream to new_stream({ pipeline }) or to run.';
    throw fault('ERR_NEEDS_NODE', where, `this needs '${name}', which only Node has. ${fix}`);
  },
  transcoding: () => undefined,
  // mississippi and through2 load Node's own modules, so readable-stream does their jobs here.
  finished: (stream, sides, callback) => streams.finished(stream as NodeJS.ReadableStream, sides, callback),
  through: (transform, flush) =>
    new streams.Transform({ objectMode: true, transform: transform as never, flush: flush as never }),
};
