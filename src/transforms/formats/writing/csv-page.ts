// Most of the time of writing CSV goes into strings that are built only to be encoded. Here cells become bytes at once.
import { codeAt } from '../../../core/code-at';
import type { Page } from '../../../core/step/protocol';
import { isMark, LF, QUOTE } from './csv-line';

/**
 * Prints what `laterLine` makes of the cells, and the line end. The delimiter is ASCII.
 * False if the line does not fit.
 */
export function printLine(page: Page, cells: readonly string[], delimiter: number, newline: string): boolean {
  const { bytes } = page;
  let at = page.end;
  for (let index = 0; index < cells.length; index++) {
    const cell = cells[index];
    const { length } = cell;
    if (at + 3 * length + 4 > bytes.length) return false;
    let done = 0;
    for (; done < length; done++) {
      const code = codeAt(cell, done);
      if (code >= 0x80 || isMark(code, delimiter)) break;
      bytes[at + done] = code;
    }
    at = done === length ? at + length : printUnusual(bytes, at, cell, delimiter, false);
    bytes[at++] = delimiter;
  }
  bytes[at - 1] = codeAt(newline, 0);
  if (newline.length > 1) bytes[at++] = LF;
  page.end = at;
  page.items++;
  return true;
}

/** Prints any cell, and gives where it ends. */
function printUnusual(bytes: Uint8Array, start: number, cell: string, delimiter: number, isQuoted: boolean): number {
  let at = start;
  if (isQuoted) bytes[at++] = QUOTE;
  for (let index = 0, { length } = cell; index < length; index++) {
    let code = codeAt(cell, index);
    if (code < 0x80) {
      if (!isQuoted && isMark(code, delimiter)) return printUnusual(bytes, start, cell, delimiter, true);
      if (code === QUOTE) bytes[at++] = QUOTE;
      bytes[at++] = code;
      continue;
    }
    if ((code & 0xf800) === 0xd800) code = cell.codePointAt(index) as number;
    // Half a character is replaced, as by every encoder.
    if ((code & ~0x7ff) === 0xd800) code = 0xfffd;
    if (code < 0x800) bytes[at++] = 0xc0 | (code >> 6);
    else {
      if (code < 0x10000) bytes[at++] = 0xe0 | (code >> 12);
      else {
        bytes[at++] = 0xf0 | (code >> 18);
        bytes[at++] = 0x80 | ((code >> 12) & 0x3f);
        index++;
      }
      bytes[at++] = 0x80 | ((code >> 6) & 0x3f);
    }
    bytes[at++] = 0x80 | (code & 0x3f);
  }
  if (isQuoted) bytes[at++] = QUOTE;
  return at;
}
