import * as marks from './marks';

const { BACKSLASH, CLOSE_LIST, CLOSE_OBJECT, COMMA, CR, LF, OPEN_LIST, OPEN_OBJECT, QUOTE } = marks;

/** Finds where an element ends, by its quotes and brackets alone, so that reading can go on after a bad one. */
export class Extent {
  /** Its brackets do not match or a string runs over a line end: there is no telling where it ends. */
  isBroken = false;
  private readonly closers: number[] = [];
  private isInString = false;
  private isEscaped = false;

  /** The index after the element's last character, or after the one that broke it, or else -1. */
  find(text: string, from: number): number {
    const { closers } = this;
    let { isInString, isEscaped } = this;
    for (let at = from; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (isInString) {
        if (code === LF || code === CR) return this.stop(at + 1, true);
        if (isEscaped) isEscaped = false;
        else if (code === BACKSLASH) isEscaped = true;
        else if (code === QUOTE && closers.length === 0) return this.stop(at + 1, false);
        else if (code === QUOTE) isInString = false;
      } else if (code === QUOTE) {
        isInString = true;
      } else if (code === OPEN_LIST || code === OPEN_OBJECT) {
        if (closers.push(marks.closerOf(code)) > marks.DEEPEST) return this.stop(at + 1, true);
      } else if (closers.length === 0 && (code === COMMA || code === CLOSE_LIST || marks.isSpace(code))) {
        return this.stop(at, false);
      } else if (code === CLOSE_LIST || code === CLOSE_OBJECT) {
        if (closers.pop() !== code) return this.stop(at + 1, true);
        if (closers.length === 0) return this.stop(at + 1, false);
      }
    }
    this.isInString = isInString;
    this.isEscaped = isEscaped;
    return -1;
  }

  private stop(end: number, isBroken: boolean): number {
    this.isBroken = isBroken;
    this.isInString = this.isEscaped = false;
    return end;
  }
}
