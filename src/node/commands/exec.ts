import { platform } from '#platform';
import { onAbort, openStation, streamOf, type Stream } from '../shell';
import { readCommand, WHERE, type ExecSettings } from './settings';
import { CommandWorker } from './worker';

/**
 * Runs a command, without a shell, as a stage or as a source: the input goes to its stdin, and its stdout is sent.
 * A bad status fails the run with ERR_COMMAND_FAILED.
 * @example file.pipe($exec('grep', ['ERROR'], { ok: [0, 1] })).pipe($split())
 */
export function $exec(
  command: string,
  args?: readonly string[],
  settings?: ExecSettings,
): Stream<string | Uint8Array, Buffer>;
export function $exec(command: string, settings: ExecSettings): Stream<string | Uint8Array, Buffer>;
export function $exec(file: string, ...rest: unknown[]): Stream<string | Uint8Array, Buffer> {
  platform.load(WHERE, 'child_process');
  const command = readCommand(file, rest);
  const station = openStation(
    { name: command.name, mode: 'bytes' },
    (own) => new CommandWorker(own, command),
  );
  const { stream } = station;
  if (command.signal)
    stream.once(
      'close',
      onAbort(WHERE, command.signal, (error) => stream.destroy(error)),
    );
  return streamOf(station);
}
