import { platform } from '#platform';

type Listener = (error: NodeJS.ErrnoException) => void;

/** They share one listener, since Node warns of more than ten. */
const listeners = new Set<Listener>();

/** The process's output, where there is one. */
export function stdout(): NodeJS.WriteStream | undefined {
  return (globalThis as { process?: NodeJS.Process }).process?.stdout;
}

/** Takes the errors of stdout, which would else end the process. Gives what stops that. */
export function watchStdout(listener: Listener): () => void {
  if (listeners.size === 0) stdout()?.on('error', tell);
  listeners.add(listener);
  return () => {
    if (listeners.delete(listener) && listeners.size === 0) stdout()?.off('error', tell);
  };
}

/** Calls back when what was printed has left the process, or its error has been told. */
export function afterFlush(callback: () => void): void {
  const output = stdout();
  // An error's event follows the write's callback.
  if (output?.writableLength) output.write('', () => platform.nextLoop(callback));
  else platform.nextLoop(callback);
}

function tell(error: NodeJS.ErrnoException): void {
  for (const listener of listeners) listener(error);
}
