import { platform } from '#platform';

/** The temporary files that exist now. */
const temporaries = new Set<string>();
let stopListening = () => {};

/** Has a file removed if the process ends first, by `process.exit`, an error or a signal that nobody handles. */
export function noteTemporary(path: string): void {
  if (temporaries.size === 0) stopListening = onDeath(removeAll);
  temporaries.add(path);
}

/** The file has been removed, or is no longer temporary. */
export function forgetTemporary(path: string): void {
  if (temporaries.delete(path) && temporaries.size === 0) stopListening();
}

/** Calls back when the process is about to end, which it then does as it would have. Gives what stops listening. */
export function onDeath(listener: () => void): () => void {
  const { onExit, signals } = platform.load('new_stream', 'signal-exit');
  const earlier = signals.map((signal) => ({ signal, count: process.listenerCount(signal) }));
  // Node ignores this one, so that the write fails. With a listener, it would kill the process from then on.
  const at = signals.indexOf('SIGXFSZ');
  const spared = at < 0 ? [] : signals.splice(at, 1);
  const stop = onExit(() => void listener());
  signals.splice(at, 0, ...spared);
  // signal-exit kills the process if it finds no other listener, and one added by `once` is gone after its call.
  for (const { signal, count } of earlier) {
    if (count === 0) continue;
    for (const added of process.listeners(signal).slice(count))
      process.off(signal, added).prependListener(signal, added);
  }
  // signal-exit sets the status to 0 before Node can set 13, for a top-level await that has never settled.
  const unset = (status: number) => void (status === 0 && (process.exitCode = undefined));
  process.prependListener('exit', unset);
  return () => (stop(), void process.off('exit', unset));
}

function removeAll(): void {
  for (const path of temporaries) {
    try {
      platform.load('new_stream', 'fs').unlinkSync(path);
    } catch {
      // The others must go all the same.
    }
  }
}
