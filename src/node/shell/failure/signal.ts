import { badArgument } from '../../../core/check';
import { fault } from '../../../core/errors';
import { hasMethod } from '../../../core/shapes';

/** Refuses a `signal` setting that is not an AbortSignal. */
export function checkSignal(where: string, signal: unknown): asserts signal is AbortSignal | undefined {
  if (signal === undefined || (hasMethod(signal, 'addEventListener') && 'aborted' in (signal as object)))
    return;
  throw badArgument(where, 'signal', 'an AbortSignal', signal);
}

/** Calls `abort` with an error in Node's style when the signal fires, or has fired. Gives what stops that. */
export function onAbort(
  where: string,
  signal: AbortSignal | undefined,
  abort: (error: Error) => void,
): () => void {
  const listener = () => abort(abortError(where, signal?.reason));
  if (signal?.aborted) listener();
  else signal?.addEventListener('abort', listener, { once: true });
  return () => signal?.removeEventListener('abort', listener);
}

/** An abort's error in Node's style. */
export function abortError(where: string, cause?: unknown): Error {
  return Object.assign(fault('ABORT_ERR', where, 'The operation was aborted.', { cause }), {
    name: 'AbortError',
  });
}
