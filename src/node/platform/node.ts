import { errorMonitor } from 'node:events';
import { Duplex } from 'node:stream';
import { printable } from '../../core/errors';
import type { NodeModules, Platform } from './platform';
import { clock } from './timers';

const modules: { [Name in keyof NodeModules]: () => NodeModules[Name] } = {
  fs: () => require('node:fs'),
  path: () => require('node:path'),
  url: () => require('node:url'),
  http: () => require('node:http'),
  https: () => require('node:https'),
  child_process: () => require('node:child_process'),
  crypto: () => require('node:crypto'),
  module: () => require('node:module'),
  net: () => require('node:net'),
  os: () => require('node:os'),
  stream: () => require('node:stream'),
  string_decoder: () => require('node:string_decoder'),
  tty: () => require('node:tty'),
  util: () => require('node:util'),
  v8: () => require('node:v8'),
  worker_threads: () => require('node:worker_threads'),
  zlib: () => require('node:zlib'),
  buffer: () => require('node:buffer'),
  'signal-exit': () => require('signal-exit'),
  tinyglobby: () => require('tinyglobby'),
  'cli-progress': () => require('cli-progress'),
};

// A file may close after a user's jest test has ended, and jest refuses a `require` then.
const loaded: Partial<NodeModules> = {};

/** The shell's surroundings on Node. */
export const platform: Platform = {
  // Not readable-stream's class: that fails `instanceof`, by which koa and hapi know a stream.
  Duplex,
  Buffer,
  errorMonitor,
  ...clock,
  onProcess(event, listener) {
    process.on(event, listener);
    return () => void process.off(event, listener);
  },
  warn: (message) => process.emitWarning(printable(message), 'SteamductWarning'),
  print: (to, line) => (to === 'stdout' ? console.log('%s', line) : console.error('%s', line)),
  inspect: (value) => require('node:util').inspect(value, { depth: 4, colors: process.stdout.isTTY }),
  stdioOf(stream) {
    // Asking `process` for a stream opens it, so look at the descriptor first.
    const { fd } = stream as { fd?: unknown };
    if (fd === 0) return stream === process.stdin ? 'in' : undefined;
    const mayBeOutput = fd === 1 || fd === 2 || '_isStdio' in (stream as object);
    return mayBeOutput && (stream === process.stdout || stream === process.stderr) ? 'out' : undefined;
  },
  load: (_where, name) => (loaded[name] ??= modules[name]()),
  // A Node that was built without ICU has no `transcode`.
  transcoding: () => (process.versions.icu ? platform.load('', 'buffer') : undefined),
  finished: (stream, sides, callback) => require('mississippi').finished(stream, sides, callback),
  through: (transform, flush) => require('through2').obj(transform, flush),
};
