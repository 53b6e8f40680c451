import { shared } from './shared';

const turns = shared('turns', () => new Map<string, Promise<void>>());

/** Runs a job when those that came before it for the same file are through. It must wait for nothing but the disk. */
export function inTurn<T>(file: string, job: () => Promise<T>): Promise<T> {
  const queues = turns();
  const result = queues.get(file)?.then(job) ?? job();
  const leave = () => void (queues.get(file) === last && queues.delete(file));
  const last: Promise<void> = result.then(leave, leave);
  queues.set(file, last);
  return result;
}
