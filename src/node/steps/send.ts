import { fault } from '../../core/errors';

/** Hands items to the next stream. */
export interface Send<T> {
  /** `null` ends the stream. To send a null item, send `NULL`. */
  (item: T | null): void;
  /** Ends the stream early: the function gets no further item, and later sends of this call are dropped. */
  end(): void;
  /** Fails the stream. */
  error(error: unknown): void;
}

/** The `send` of `$async`. */
export interface AsyncSend<T> extends Send<T> {
  /** Completes the call, after sending `item` if there is one. */
  done(item?: T | null): void;
}

/** The error for `send(undefined)`. */
export function undefinedItem(name: string): Error {
  const fix = 'To send nothing, do not call send; to send a null item, send NULL.';
  return fault('ERR_BAD_ITEM', name, `undefined was sent. ${fix}`);
}
