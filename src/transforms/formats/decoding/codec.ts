/** Turns the bytes of one encoding into text, however they are cut. */
export interface Codec {
  /** The text of these bytes, or of those before the first bad one. */
  decode(bytes: Uint8Array): string;
  /** The text of what was held back, since no bytes follow. */
  flush(): string;
  /** Set at bad bytes: what is known of them, possibly nothing. The codec is then of no further use. */
  readonly bad?: BadBytes;
  /** It is known that the bytes so far have no bearing on those to come. */
  readonly isAtRest?: boolean;
}

/** The first bad byte, in the encodings that can tell. */
export interface BadBytes {
  byte?: number;
  /** Counted from the start of the last call's bytes, so it is negative for one that was held back. */
  index?: number;
}
