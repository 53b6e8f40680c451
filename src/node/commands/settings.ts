import { badArgument, checkChoice, readSettings } from '../../core/check';
import { withoutPasswords } from '../../core/secrets';
import { isPlainObject, tagOf } from '../../core/shapes';
import { checkMilliseconds } from '../../transforms/calls/retry';
import { checkSignal } from '../shell';

/** The settings of `$exec`. */
export interface ExecSettings {
  /** The exit statuses that are no failure, such as `[0, 1]` for grep. Default `[0]`. */
  ok?: readonly number[];
  /** The child's working directory. */
  cwd?: string | URL;
  /** The child's whole environment. Default `process.env`. */
  env?: Record<string, string | undefined>;
  /** 'keep' (default) keeps the end of stderr for the error. 'inherit' gives the child our own stderr instead. */
  stderr?: 'keep' | 'inherit';
  /** Milliseconds that a child which is ended has between SIGTERM and SIGKILL. Default 2000. */
  kill_after?: number;
  /** Destroys the stream with an AbortError. */
  signal?: AbortSignal;
}

/** What to run, checked and with its defaults. */
export interface Command extends ExecSettings {
  ok: readonly number[];
  kill_after: number;
  file: string;
  args: string[];
  /** For messages. It leaves out the arguments, which may hold a secret. */
  name: string;
}

/** The name in messages. */
export const WHERE = '$exec';

/** Checks the arguments of `$exec`. */
export function readCommand(file: unknown, rest: unknown[]): Command {
  const [list, given] = rest.length === 1 && isPlainObject(rest[0]) ? [[], rest[0]] : rest;
  const args = list ?? [];
  if (!isText(file) || file === '')
    throw badArgument(WHERE, 'the command', 'the name or path of a program', file);
  if (!Array.isArray(args)) throw badArgument(WHERE, 'args', "a list of strings, such as ['-r']", args);
  for (const arg of args)
    if (!isText(arg)) throw badArgument(WHERE, 'each of args', 'a string without NUL', arg);
  const settings = readSettings(WHERE, given as ExecSettings, [
    'ok',
    'cwd',
    'env',
    'stderr',
    'kill_after',
    'signal',
  ]);
  const { ok = [0], cwd, env, stderr = 'keep', kill_after = 2000, signal } = settings;
  if (!Array.isArray(ok) || ok.length === 0 || !ok.every((status) => Number.isInteger(status) && status >= 0))
    throw badArgument(WHERE, 'ok', 'a list of exit statuses, such as [0, 1]', ok);
  if (cwd !== undefined && !isText(cwd) && !(tagOf(cwd) === 'URL' && cwd.protocol === 'file:'))
    throw badArgument(WHERE, 'cwd', 'a path or a file: URL', cwd);
  if (env !== undefined && (typeof env !== 'object' || env === null || Symbol.iterator in env))
    throw badArgument(WHERE, 'env', "an object, such as { ...process.env, LC_ALL: 'C' }", env);
  checkChoice(WHERE, 'stderr', stderr, ['keep', 'inherit']);
  checkMilliseconds(WHERE, 'kill_after', kill_after);
  checkSignal(WHERE, signal);
  const name = `${WHERE}('${withoutPasswords(file)}')`;
  return { file, args: [...args], name, ok: [...ok], cwd, env, stderr, kill_after, signal };
}

function isText(value: unknown): value is string {
  return typeof value === 'string' && !value.includes('\0');
}
