import { platform } from '#platform';
import { reword } from '../../core/errors';

/** The functions of `node:fs`, some of which the `fs` setting may replace. */
export type Fs = typeof import('node:fs');

/** An open file, as a number or as a FileHandle. */
export type Descriptor = number | { fd: number; close(): Promise<void> };

/** The settings that reading and writing share with Node's file streams. */
export interface OpenSettings {
  flags?: string | number;
  mode?: number;
  /** A file that is open already, in place of the path. */
  fd?: Descriptor;
  /** Whether the file is closed at the end. Default true. */
  autoClose?: boolean;
  /** Accepted for Node's sake. Our streams always emit 'close'. */
  emitClose?: boolean;
  /** The first byte to read or write. */
  start?: number;
  /** Replaces functions of `node:fs`, such as `open`, `read`, `write` and `close`. */
  fs?: object;
}

const FIXES: Record<string, string> = {
  'read ENOENT': 'Check the path: a relative one starts at the working directory.',
  'write ENOENT': 'Its folder does not exist. Create it, or give the setting { mkdir: true }.',
  EISDIR: 'It is a folder. Give the path of a file.',
  ENOTDIR: 'A part of the path is a file, not a folder.',
  EACCES: 'Check the permissions of the file and its folder.',
  ENOSPC: "The disk is full. Free some space; with the hint 'atomic', a failed run keeps the old file.",
  EMFILE: 'Too many files are open. Run fewer chains at once.',
};

/** Calls a function of `node:fs` that takes a callback, or the user's replacement for it. */
export function call<T = void>({ fs }: OpenSettings, name: keyof Fs, ...args: unknown[]): Promise<T> {
  const owner = (fs && name in fs ? fs : platform.load('new_stream', 'fs')) as Record<
    string,
    (...args: unknown[]) => void
  >;
  return new Promise((resolve, reject) => {
    owner[name](...args, (error: unknown, value: T) => (error ? reject(error) : resolve(value)));
  });
}

/** Opens the file, unless the settings bring an open one. */
export async function open(path: string, settings: OpenSettings, flags: string): Promise<number> {
  const { fd, mode = 0o666 } = settings;
  if (fd === undefined || fd === null)
    return call<number>(settings, 'open', path, settings.flags ?? flags, mode);
  return typeof fd === 'number' ? fd : fd.fd;
}

/** Closes what `open` gave. A file that we opened is closed in any case, since nobody else could. */
export async function close(fd: number, settings: OpenSettings): Promise<void> {
  const given = settings.fd ?? undefined;
  if (given !== undefined && settings.autoClose === false) return;
  await (typeof given === 'object' ? given.close() : call(settings, 'close', fd));
}

/** Adds the file and the fix to an error of the system. It stays the same object. */
export function explained(
  error: unknown,
  action: 'read' | 'write',
  path: string,
  where = 'new_stream',
): unknown {
  const system = error as NodeJS.ErrnoException;
  const fix = system?.syscall && (FIXES[`${action} ${system.code}`] ?? FIXES[system.code ?? '']);
  if (!fix || system.message.includes(fix)) return error;
  reword(system, `${system.message}. ${where} cannot ${action} '${path}'. ${fix}`);
  return error;
}
