/** Counts the bytes that many streams hold between them. */
export interface Tally {
  /** A stream has taken on so many bytes, or if negative, is rid of them. */
  add(bytes: number): void;
}
