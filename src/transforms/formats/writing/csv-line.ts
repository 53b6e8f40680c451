import { codeAt } from '../../../core/code-at';

export const QUOTE = 0x22;
export const LF = 0x0a;
const CR = 0x0d;

/**
 * Joins cells with the delimiter, quoted where a reader needs it. A reader finds the delimiter from the first line,
 * or from later ones if that has none, so in those lines the other usual delimiters need quotes as well.
 */
export function csvLine(cells: readonly string[], delimiter: string, isFirst: boolean): string {
  const isAlone = cells.length === 1;
  const delimiterCode = delimiter.charCodeAt(0);
  let line = '';
  for (let index = 0; index < cells.length; index++) {
    const cell = cells[index];
    const needsQuotes =
      hasMarks(cell, delimiterCode) ||
      (isAlone && (cell === '' || /[,;\t|]/.test(cell))) ||
      (isFirst && misleadsAtStart(cell));
    if (index > 0) line += delimiter;
    line += needsQuotes ? quoted(cell) : cell;
  }
  return line;
}

/** Like `csvLine` for the header, in which the empty name has quotes to tell it from a column without a name. */
export function csvHeader(names: readonly string[], delimiter: string): string {
  return names.map((name) => csvLine([name], delimiter, true)).join(delimiter);
}

/** Like `csvLine` for a later line, in a table of several columns. */
export function laterLine(cells: readonly string[], delimiter: string): string {
  const delimiterCode = delimiter.charCodeAt(0);
  let line = csvCell(cells[0], delimiterCode);
  // A text that has only grown at its end is the fastest to make flat.
  for (let index = 1; index < cells.length; index++)
    line = line + delimiter + csvCell(cells[index], delimiterCode);
  return line;
}

function csvCell(cell: string, delimiterCode: number): string {
  return hasMarks(cell, delimiterCode) ? quoted(cell) : cell;
}

function hasMarks(cell: string, delimiterCode: number): boolean {
  for (let index = 0, { length } = cell; index < length; index++) {
    if (isMark(codeAt(cell, index), delimiterCode)) return true;
  }
  return false;
}

/** Whether a cell with this character needs quotes. */
export function isMark(code: number, delimiterCode: number): boolean {
  return code === delimiterCode || (code <= QUOTE && (code === QUOTE || code === LF || code === CR));
}

function misleadsAtStart(cell: string): boolean {
  return /^(\ufeff|sep=)|[;\t|]|(?<!\d),|,(?!\d)/i.test(cell);
}

function quoted(cell: string): string {
  return `"${cell.includes('"') ? cell.replaceAll('"', '""') : cell}"`;
}
