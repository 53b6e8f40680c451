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
