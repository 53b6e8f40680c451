import type { Worker } from '../shell';

/** Counts the bytes that many streams hold between them. */
export interface Tally {
  /** A stream has taken on so many bytes, or if negative, is rid of them. */
  add(bytes: number): void;
  /** Has `write` called when the bytes are many or the input pauses. It must do no more than wake a stream. */
  defer(write: () => void): void;
  /** Memory that they use in turn. */
  readonly spares: Buffer[];
}

/** A worker that can be one of thousands. */
export interface Thrifty extends Worker {
  /** Called before its first item. From then on it keeps no descriptor or spare memory that others may need. */
  economize?(tally: Tally): void;
  /** All is written and closed, and only a rename is left, which may have to wait for the whole run. */
  readonly awaitsCommit?: boolean;
}
