import type { Values } from './values';

/** A comma and the start of the element after it, up to the end of an object's first key. */
const SEAM = /,\s{0,64}(?:\{\s{0,64}"[^"]{0,64}"|["[{])?/y;
const MOST_SKIPPED = 64;

/**
 * Reads many elements with one call of `JSON.parse`, and so without looking at their characters. It guesses the
 * last comma between two elements by its likeness to the first. The parse succeeds only if the guess was right.
 */
export class Batcher {
  private toSkip = 0;
  private penalty = 0;

  constructor(
    private readonly values: Values,
    private readonly limit: number,
  ) {}

  /** Sends the elements after this comma up to a later one, and gives the index of the comma that it got to. */
  read(text: string, comma: number): number {
    if (this.toSkip-- > 0) return comma;
    SEAM.lastIndex = comma;
    const last = text.lastIndexOf((SEAM.exec(text) as RegExpExecArray)[0], comma + this.limit);
    if (last <= comma) return comma;
    const isRight = this.values.takeAll(text.slice(comma + 1, last));
    // Where inner lists look like the outer one, few parses are wasted.
    this.toSkip = this.penalty = isRight ? 0 : Math.min(2 * this.penalty + 1, MOST_SKIPPED);
    return isRight ? last : comma;
  }
}
