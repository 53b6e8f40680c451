import { platform } from '#platform';
import type { BigIntStats } from 'node:fs';
import { printable, reword } from '../../core/errors';
import { directly, isNear } from './direct';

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

const TOO_MANY = 'Each file stream holds a descriptor until it ends, and the process has reached its limit.';

const FIXES: Record<string, string> = {
  'read ENOENT': 'Check the path: a relative one starts at the working directory.',
  'write ENOENT': 'Its folder does not exist. Create it, or give the setting { mkdir: true }.',
  EISDIR: 'It is a folder. Give the path of a file.',
  ENOTDIR: 'A part of the path is a file, not a folder.',
  EACCES: 'Check the permissions of the file and its folder.',
  ENOSPC: "The disk is full. Free some space; with the hint 'atomic', a failed run keeps the old file.",
  EROFS: 'The file system is read-only.',
  EFBIG: 'The file has reached the size that `ulimit -f` or its file system allows.',
  EPIPE: 'Its reader has closed the pipe.',
  ENXIO: 'It is a socket or a missing device. To talk to a socket, use net.connect(path).',
  'read EMFILE': `${TOO_MANY} Raise it with \`ulimit -n\`, or open the files one after another, as $flat_map does.`,
  'write EMFILE': `${TOO_MANY} Raise it with \`ulimit -n\`, or use $partition, which writes any number of files.`,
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

/** How `stat` and its kin are asked: an inode's number may not fit in a double. */
export const EXACT = { bigint: true } as const;

/** What is at a path, if anything. */
export function look(
  settings: OpenSettings,
  how: 'stat' | 'lstat',
  path: string,
): Promise<BigIntStats | undefined> {
  const direct = !settings.fs && isNear(path) && directly((fs) => fs[`${how}Sync`](path, EXACT));
  return (direct || call<BigIntStats>(settings, how, path, EXACT)).catch((error) =>
    codeOf(error) === 'ENOENT' ? undefined : Promise.reject(error),
  );
}

/** What tells a regular file from all others, by any name. */
export function identityOf(stats: BigIntStats | undefined): string | undefined {
  return stats?.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
}

/** The code of an error of the system. */
export function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException | undefined)?.code ?? '';
}

/** The number that a `flags` setting stands for. Nothing for one that Node is going to refuse. */
export function bitsOf(flags: string | number): number | undefined {
  if (typeof flags === 'number') return flags;
  if (!/^(rs?|sr|[wa]x?|x[wa]|as|sa)\+?$/.test(flags)) return undefined;
  const { O_APPEND, O_CREAT, O_EXCL, O_RDWR, O_SYNC, O_TRUNC, O_WRONLY } = constants();
  const letters = { w: O_CREAT | O_TRUNC, a: O_CREAT | O_APPEND, x: O_EXCL, s: O_SYNC, r: 0, '+': 0 };
  let bits = flags.endsWith('+') ? O_RDWR : flags.includes('r') ? 0 : O_WRONLY;
  for (const letter of flags) bits |= letters[letter as keyof typeof letters];
  return bits;
}

/** The system's numbers for flags. One that it lacks is undefined, which counts as 0 among bits. */
export function constants(): Fs['constants'] {
  return platform.load('new_stream', 'fs').constants;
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
  if (!system?.syscall || typeof system.message !== 'string') return error;
  const fix = FIXES[`${action} ${system.code}`] ?? FIXES[system.code ?? ''];
  if (fix && !/ cannot (read|write) '/.test(system.message))
    reword(system, `${system.message}. ${where} cannot ${action} '${path}'. ${fix}`);
  // The path that the system quotes may come from the input.
  else if (printable(system.message) !== system.message) reword(system, system.message);
  return error;
}
