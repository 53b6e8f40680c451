type Codes = Uint8Array | Uint16Array;

/** The code units that give a table its form. One that is not in use is -1. */
export type Marks = Record<
  'lf' | 'cr' | 'space' | 'tab' | 'quote' | 'delimiter' | 'escape' | 'comment',
  number
>;

/**
 * Tells which line ends stand within quotes. It knows only well-formed quoting and is in doubt about all else, so
 * that the reader alone decides what becomes of a damaged record.
 */
export class QuoteWatch {
  isInDoubt = false;
  private isQuoted = false;
  /** Blanks stand before the opening quote, which is then a quote under some settings and text under others. */
  private isLoose = false;
  private spansLines = false;

  constructor(private readonly marks: Marks) {}

  /** Takes the line end at `at`. */
  endsRecord(units: Codes, at: number): boolean {
    if (this.isQuoted) {
      this.spansLines = true;
      this.isInDoubt = this.isLoose;
      return false;
    }
    this.isInDoubt = at > 0 && units[at - 1] === this.marks.escape;
    return !this.isInDoubt;
  }

  /** Takes the quote at `at`, in a record that starts at `start`. Gives 1 if it has taken the next unit too. */
  atQuote(units: Codes, at: number, start: number): number {
    const { quote, delimiter, escape, lf, cr, space } = this.marks;
    if (!this.isQuoted) return (this.open(units, at, start), 0);
    if (this.isLoose && units[this.blanksBefore(units, at, start) - 1] === delimiter) this.isInDoubt = true;
    let escapes = 0;
    while (units[at - escapes - 1] === escape) escapes++;
    if (escapes % 2 === 1) return 0;
    const next = units[at + 1];
    if (next === quote) return 1;
    this.isQuoted = false;
    if (next === delimiter || next === lf || next === cr) return 0;
    let after = at + 1;
    while (after < units.length && units[after] === space) after++;
    const isPadded = after < units.length && [delimiter, lf, cr].includes(units[after]);
    if (!isPadded || this.spansLines) this.isInDoubt = true;
    return 0;
  }

  private open(units: Codes, at: number, start: number): void {
    const { delimiter, escape, comment } = this.marks;
    const cellStart = this.blanksBefore(units, at, start);
    const isEscaped =
      units[Math.max(start, cellStart - 2)] === escape || units[Math.max(start, cellStart - 1)] === escape;
    if (isEscaped || (comment >= 0 && this.mayBeComment(units, start))) this.isInDoubt = true;
    // Within a bare cell, a quote is text.
    if (cellStart > start && units[cellStart - 1] !== delimiter) return;
    this.isQuoted = true;
    this.isLoose = cellStart < at;
    this.spansLines = false;
  }

  private mayBeComment(units: Codes, start: number): boolean {
    const { space, tab, comment } = this.marks;
    let at = start;
    while (units[at] !== comment && (units[at] === space || units[at] === tab)) at++;
    return units[at] === comment;
  }

  /** Where the blanks start that end at `at`. */
  private blanksBefore(units: Codes, at: number, start: number): number {
    const { space, tab, delimiter } = this.marks;
    let from = at;
    while (
      from > start &&
      units[from - 1] !== delimiter &&
      (units[from - 1] === space || units[from - 1] === tab)
    )
      from--;
    return from;
  }
}
