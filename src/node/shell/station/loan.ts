/**
 * The right to use a chunk's memory again, once all who hold the chunk have let go of it.
 * It travels with batches, and only through workers that show their items to nobody. Every other way that a chunk can
 * take drops the loan without releasing it, so a chunk that anyone could have seen is never used again.
 */
export class Loan {
  private holders = 1;

  constructor(private readonly onReturn: () => void) {}

  hold(): void {
    this.holders++;
  }

  release(): void {
    if (--this.holders === 0) this.onReturn();
  }
}

/** The loans of most batches. */
export const NO_LOANS: readonly Loan[] = [];
