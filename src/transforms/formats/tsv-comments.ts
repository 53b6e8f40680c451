// In a hand-kept table `#` starts comments, but also colours, tags and a spreadsheet's errors.

/** `#N/A`, `#DIV/0!`, `#NAME?` and their translations. */
const ERROR = /^#(N\/?[ADV]|NUM|[\p{Lu}¡¿][\p{Lu}_/0]+[!?])$/u;
const COLOUR = /^#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i;

/** The fields of a line up to its comment, or nothing if it is all comment. `width` is the number of names. */
export function withoutComment(cells: string[], width: number): string[] | undefined {
  const at = cells.findIndex((cell, index) => isComment(cell, index === 0 || index >= width, cells.length));
  if (at >= 0 && cells.slice(0, at).every((cell) => cell === '')) return undefined;
  return at < 0 ? cells : cells.slice(0, at);
}

/** Puts a backslash before each field that would be read as a comment. */
export function guardComments(cells: string[], width: number): string[] {
  for (let index = 0; index < cells.length; index++) {
    const cell = cells[index];
    if (cell?.includes('#') && isComment(cell.trim(), index === 0 || index >= width, cells.length))
      cells[index] = `\\${cell.trimStart()}`;
  }
  return cells;
}

/** Reverses `guardComments`. */
export function unguardComment(cell: string): string {
  return cell.startsWith('\\#') ? cell.slice(1) : cell;
}

/** Among the fields, a comment has a space after its mark. Before or beyond them it needs none. */
function isComment(cell: string, isOutside: boolean, count: number): boolean {
  if (!cell.startsWith('#')) return false;
  if (!isOutside) return /^#+\s/.test(cell);
  // Alone in its line, `#add` is a word.
  return !ERROR.test(cell) && !(COLOUR.test(cell) && (count > 1 || /\d/.test(cell)));
}
