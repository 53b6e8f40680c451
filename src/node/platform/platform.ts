import type { Duplex } from 'node:stream';

/** The modules that only Node has. Each is loaded on first use. */
export interface NodeModules {
  fs: typeof import('node:fs');
  path: typeof import('node:path');
  url: typeof import('node:url');
  http: typeof import('node:http');
  https: typeof import('node:https');
  child_process: typeof import('node:child_process');
  crypto: typeof import('node:crypto');
  module: typeof import('node:module');
  net: typeof import('node:net');
  os: typeof import('node:os');
  stream: typeof import('node:stream');
  string_decoder: typeof import('node:string_decoder');
  tty: typeof import('node:tty');
  util: typeof import('node:util');
  v8: typeof import('node:v8');
  worker_threads: typeof import('node:worker_threads');
  zlib: typeof import('node:zlib');
  buffer: typeof import('node:buffer');
  'signal-exit': typeof import('signal-exit');
  tinyglobby: typeof import('tinyglobby');
  'cli-progress': typeof import('cli-progress');
}

/** Which sides of a stream to wait for, and whether to listen to its errors. */
export interface Sides {
  readable?: boolean;
  writable?: boolean;
  error?: boolean;
}

/** A function in the style of through2. */
export type ThroughFunction = (...args: never[]) => unknown;

/** All that the shell takes from its surroundings. The import condition of `#platform` picks one. */
export interface Platform {
  Duplex: typeof Duplex;
  Buffer: BufferConstructor;
  /** The event that shows an error without handling it, where there is one. */
  errorMonitor: symbol | undefined;
  /** Milliseconds on a clock that never goes back. */
  now(): number;
  nextTick(task: () => void): void;
  /** Runs the task once timers and I/O have had their turn. */
  nextLoop(task: () => void): void;
  /** Starts a timer, and gives what cancels it. One in the background keeps no process alive. */
  after(milliseconds: number, task: () => void, isBackground?: boolean): () => void;
  /** Listens for the end of the process, and gives what stops listening. */
  onProcess(event: 'beforeExit' | 'exit', listener: () => void): () => void;
  warn(message: string): void;
  /** Writes a line to stdout or stderr, or to the console. */
  print(to: 'stdout' | 'stderr', line: string): void;
  inspect(value: unknown): string;
  /** Which of the process's own streams this is, if any. */
  stdioOf(stream: unknown): 'in' | 'out' | undefined;
  /** Throws, naming `where`, if this is not Node. */
  load<Name extends keyof NodeModules>(where: string, name: Name): NodeModules[Name];
  /** Node's fast conversions of text, where it has them. */
  transcoding(): Pick<NodeModules['buffer'], 'isAscii' | 'isUtf8' | 'transcode'> | undefined;
  /** Calls back when a foreign stream has ended or failed. Gives what stops watching. */
  finished(stream: object, sides: Sides, callback: (error?: Error | null) => void): () => void;
  through(transform: ThroughFunction, flush?: ThroughFunction): Duplex;
}
