/** The number of line ends (LF, CRLF, lone CR) in a text. */
export function countLineEnds(text: string): number {
  let count = 0;
  for (let index = text.indexOf('\n'); index >= 0; index = text.indexOf('\n', index + 1)) count++;
  for (let index = text.indexOf('\r'); index >= 0; index = text.indexOf('\r', index + 1)) {
    if (text[index + 1] !== '\n') count++;
  }
  return count;
}

/** Tells the line reached in a text that is cut anywhere. */
export class LineCounter {
  line = 1;
  private isAfterCr = false;

  /** Takes the next text, which is not empty. */
  add(text: string): void {
    this.line += countLineEnds(text) - (this.isAfterCr && text[0] === '\n' ? 1 : 0);
    this.isAfterCr = text.endsWith('\r');
  }
}

/** Tells the lines of rising places in a text that is cut anywhere. Each character is searched once. */
export class LineFinder {
  private line = 1;
  private text = '';
  private isAfterCr = false;
  // The next of each that has not been counted, or else -1.
  private lf = -1;
  private cr = -1;

  /** The line of the last character so far. */
  get last(): number {
    return this.at(Infinity) - (/[\r\n]/.test(this.text.slice(-1)) ? 1 : 0);
  }

  /** Goes on to the next text, which is not empty. */
  turnTo(text: string): void {
    this.at(Infinity);
    this.isAfterCr = this.text.endsWith('\r');
    this.text = text;
    this.lf = text.indexOf('\n');
    this.cr = text.indexOf('\r');
  }

  at(index: number): number {
    const { text } = this;
    for (; this.cr >= 0 && this.cr < index; this.cr = text.indexOf('\r', this.cr + 1)) this.line++;
    for (; this.lf >= 0 && this.lf < index; this.lf = text.indexOf('\n', this.lf + 1)) {
      if (!(this.lf === 0 ? this.isAfterCr : text[this.lf - 1] === '\r')) this.line++;
    }
    return this.line;
  }
}
