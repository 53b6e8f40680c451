/** What a function of `$map_async` gets besides its item. */
export interface CallContext {
  /** Fires when the result is no longer wanted: on a timeout, an abort, a failure or an early end. */
  readonly signal: AbortSignal;
}

const CALL = Symbol('call');

// A signal costs more than all else in a call, so it is made when it is asked for. It is an own property all the
// same, so that `{ ...context }` keeps it.
const SIGNAL = {
  enumerable: true,
  get(this: { [CALL]: Call }) {
    return this[CALL].signal;
  },
};

/** One call of a user's function, which can be told to give up. */
export class Call {
  private controller: AbortController | undefined;

  get signal(): AbortSignal {
    return (this.controller ??= new AbortController()).signal;
  }

  context(): CallContext {
    return Object.defineProperty({ [CALL]: this }, 'signal', SIGNAL) as unknown as CallContext;
  }

  abort(reason?: unknown): void {
    (this.controller ??= new AbortController()).abort(reason);
  }
}
