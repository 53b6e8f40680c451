import { platform } from '#platform';
import { fault, reword, type SteamductError } from '../../core/errors';
import { withoutPasswords } from '../../core/secrets';
import { WHERE, type Command } from './settings';

/** ERR_COMMAND_FAILED. As in Node, one of `status` and `signal` is null. */
export interface CommandError extends Omit<SteamductError, 'status' | 'signal'> {
  status: number | null;
  signal: string | null;
  stderr: string;
}

/** How a child has ended. */
export type Exit = Pick<CommandError, 'status' | 'signal'>;

/** The most characters of stderr that a message quotes. */
const QUOTED = 400;

/** The error for a status that is not ok, or for a signal that was not ours. */
export function commandFailed({ name }: Command, exit: Exit, stderr: string): CommandError {
  const text = withoutPasswords(stderr).trim();
  const quote = text && ` Its stderr ends: ${text.length > QUOTED ? '…' : ''}${text.slice(-QUOTED)}`;
  const problem = exit.signal
    ? `it was killed by ${exit.signal}.`
    : `it exited with status ${exit.status}. If that is no failure, list it in 'ok'.`;
  return Object.assign(fault('ERR_COMMAND_FAILED', name, `${problem}${quote}`), exit, { stderr });
}

/** Adds the fix to the system's error for a command that did not start. It stays the same object. */
export function notStarted(command: Command, error: NodeJS.ErrnoException): Error {
  reword(
    error,
    withoutPasswords(
      `${error.message}. ${command.name}: it could not be started. ${fixFor(command, error)}`.trim(),
    ),
  );
  // Node prints these with the message.
  for (const [key, value] of Object.entries(error)) {
    if (typeof value === 'string') Reflect.set(error, key, withoutPasswords(value));
    else if (key === 'spawnargs') Reflect.set(error, key, (value as string[]).map(withoutPasswords));
  }
  return error;
}

function fixFor({ file, cwd }: Command, { code }: NodeJS.ErrnoException): string {
  // The system says the same of a missing folder as of a missing program.
  if (cwd && !platform.load(WHERE, 'fs').existsSync(cwd)) return `Its cwd, '${cwd}', does not exist.`;
  // And the same of a missing program as of a forbidden one, if a folder of PATH may not be searched.
  if (code === 'EACCES' && !file.includes('/'))
    return 'Check its name, that it may be executed, and that the folders of PATH are open to this user.';
  if (code === 'EACCES') return 'Check that the file may be executed.';
  if (code === 'E2BIG') return 'Give fewer arguments, or send them as input.';
  if (code !== 'ENOENT') return '';
  return /\s/.test(file)
    ? "No shell reads the command. Give its arguments as a list: $exec('sort', ['-r'])."
    : 'Check its name, and PATH.';
}
