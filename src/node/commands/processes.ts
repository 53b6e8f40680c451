import { platform } from '#platform';
import { WHERE } from './settings';

/** A process that has not exited. */
export interface Process {
  pid: number;
  parent: number;
  /** Tells it from a later one with the same number. */
  start: string;
}

/** The processes of the machine, or on Linux only those of `only`. None where the system does not tell. */
export function listProcesses(only?: Iterable<number>): Process[] {
  try {
    if (process.platform === 'win32') return [];
    return process.platform === 'linux' ? fromProc(only) : fromPs();
  } catch {
    return [];
  }
}

function fromProc(only: Iterable<number> | undefined): Process[] {
  const { readdirSync, readFileSync } = platform.load(WHERE, 'fs');
  const pids = only ? [...only] : readdirSync('/proc').map(Number).filter(Number.isInteger);
  return pids.flatMap((pid) => {
    try {
      const stat = readFileSync(`/proc/${pid}/stat`, 'latin1');
      // The name, in parentheses, may hold anything.
      const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
      return /[ZX]/.test(fields[0]) ? [] : { pid, parent: Number(fields[1]), start: fields[19] };
    } catch {
      return [];
    }
  });
}

function fromPs(): Process[] {
  const columns = ['pid=', 'ppid=', 'state=', 'lstart='].flatMap((column) => ['-o', column]);
  const table = platform
    .load(WHERE, 'child_process')
    .execFileSync('ps', ['-A', ...columns], { stdio: 'pipe' });
  return Array.from(
    String(table).matchAll(/^ *(\d+) +(\d+) +[^Z\s]\S* +(.*)$/gm),
    ([, pid, parent, start]) => ({
      pid: Number(pid),
      parent: Number(parent),
      start,
    }),
  );
}
