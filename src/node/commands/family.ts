import type { ChildProcess } from 'node:child_process';
import { listProcesses, type Process } from './processes';

// No process group: Node makes one only with a session of its own, which Ctrl-C does not reach, and in which ssh
// and sudo cannot ask for a password.

/** A child and the processes that descend from it, such as the commands of `sh -c`. */
export class Family {
  /** The descendants that have been seen, each with its start. They stay ours when their parent has gone. */
  private readonly known = new Map<number, string>();

  constructor(private readonly child: ChildProcess) {}

  /** Whether all have exited. */
  get isGone(): boolean {
    return (
      !this.isChildAlive &&
      (this.known.size === 0 || this.living(listProcesses(this.known.keys())).length === 0)
    );
  }

  /** Sends a signal to all. They are stopped meanwhile, so that none forks, or sees its neighbour's pipe close. */
  signal(name: 'SIGTERM' | 'SIGKILL'): void {
    if (process.platform === 'win32') return void this.child.kill(name);
    const stopped = new Set<number>();
    const stop = (pid: number) => !stopped.has(pid) && tell(pid, 'SIGSTOP') && stopped.add(pid);
    if (this.isChildAlive) stop(this.child.pid as number);
    for (let count = -1; count < stopped.size && stopped.size + this.known.size > 0;) {
      count = stopped.size;
      for (const { pid, parent, start } of listProcesses()) {
        if (!stopped.has(parent) && this.known.get(pid) !== start) continue;
        stop(pid);
        // One that we may not signal is not waited for.
        if (stopped.has(pid)) this.known.set(pid, start);
      }
    }
    for (const pid of stopped) tell(pid, name);
    for (const pid of stopped) tell(pid, 'SIGCONT');
  }

  private get isChildAlive(): boolean {
    const { pid, exitCode, signalCode } = this.child;
    return pid !== undefined && exitCode === null && signalCode === null;
  }

  private living(processes: Process[]): Process[] {
    return processes.filter(({ pid, start }) => this.known.get(pid) === start);
  }
}

function tell(pid: number, signal: NodeJS.Signals): boolean {
  try {
    return process.kill(pid, signal);
  } catch {
    return false;
  }
}
