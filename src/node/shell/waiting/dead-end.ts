import { platform } from '#platform';

const tasks = new Set<() => void>();
let stopListening = () => {};

/**
 * Calls `task` each time that the process has nothing left to do, which proves that what is awaited will never
 * come. Gives what stops that.
 */
export function atDeadEnd(task: () => void): () => void {
  if (tasks.size === 0) stopListening = platform.onProcess('beforeExit', runTasks);
  tasks.add(task);
  return () => void (tasks.delete(task) && tasks.size === 0 && stopListening());
}

function runTasks(): void {
  for (const task of [...tasks]) task();
}
