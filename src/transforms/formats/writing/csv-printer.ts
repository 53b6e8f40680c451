// Rows as the bytes of CSV, with no string between.
import { codeAt } from '../../../core/code-at';
import type { Page, Printer } from '../../../core/step/page';
import { isMark, LF, QUOTE } from './csv-line';
import { valuesBy, type Layout } from './field-reader';

/** All that the lines of a table depend on, after the first. */
export interface Style {
  delimiter: string;
  newline: string;
  /** Gives a cell's text. It has no state. */
  format(value: unknown): string;
  /** That of the objects, if there were any. */
  layout: Layout | undefined;
  /** The length that a list must have, if any. */
  width: number | undefined;
}

/** Thousands of tables that are written at once mostly have one style, and so can share what the cache holds. */
let last: { style: Style; printer: Printer } | undefined;

/** The printer of what `laterLine` makes of a row, with the line end. */
export function csvPrinter(style: Style): Printer | undefined {
  const { format, layout, newline, width } = style;
  const delimiter = codeAt(style.delimiter, 0);
  if (delimiter >= 0x80 || width === 1) return undefined;
  if (last && isSame(last.style, style)) return last.printer;
  const printer: Printer = (item, page) => {
    const isList = Array.isArray(item) && item.length === (width ?? item.length);
    const values = isList ? item : layout && valuesBy(layout, item);
    if (!values || values.length < 2) return false;
    let at = page.end;
    for (let index = 0; index < values.length; index++)
      at = printCell(page, at, format(values[index]), delimiter);
    page.bytes[at - 1] = codeAt(newline, 0);
    if (newline.length > 1) page.bytes[at++] = LF;
    page.end = at;
    return true;
  };
  last = { style, printer };
  return printer;
}

function isSame(one: Style, other: Style): boolean {
  return (Object.keys(one) as (keyof Style)[]).every((key) => one[key] === other[key]);
}

/** Prints a cell and a delimiter, and gives where they end. */
function printCell(page: Page, start: number, cell: string, delimiter: number): number {
  const { length } = cell;
  const most = start + 3 * length + 4;
  const bytes = most > page.bytes.length ? page.grow(most) : page.bytes;
  let done = 0;
  for (; done < length; done++) {
    const code = codeAt(cell, done);
    if (code >= 0x80 || isMark(code, delimiter)) break;
    bytes[start + done] = code;
  }
  const end = done === length ? start + length : printUnusual(bytes, start, cell, delimiter, false);
  bytes[end] = delimiter;
  return end + 1;
}

/** Prints any cell, and gives where it ends. */
function printUnusual(
  bytes: Uint8Array,
  start: number,
  cell: string,
  delimiter: number,
  isQuoted: boolean,
): number {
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
