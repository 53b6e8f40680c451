import { isRemark, isRuler } from '../basics/marks';
import { countFilled, filledWidth, lookOf, type Held } from './look';
import type { Place } from './place';
import { takenFor } from './titles';

/** So many records below the comments show what the first of them is. */
export const RECORDS_BELOW_NOTES = 4;

/**
 * Tells whether the lines that look like comments end in the header, as `# id,name` does, or whether that is the
 * first of `rows`. The place counts from there, so it is negative among the notes.
 */
export function placeAmongNotes(notes: readonly Held[], rows: readonly Held[], delimiter: string): Place {
  const [first] = rows;
  let at = notes.length - 1;
  // A ruler may stand between the names and the rows.
  while (at > 0 && isRuler(notes[at].raw)) at--;
  const note = notes[at];
  const isPlain = isRemark(note.raw);
  const look = lookOf(rows, 0);
  const skipped = { at: 0 };
  const unsure = { at: 0, doubt: takenFor(first, note) };
  if (!fits(note, rows, isPlain && look !== 'data')) {
    return isPlain || look === 'header' || countFilled(note.cells) < 2 ? skipped : unsure;
  }
  const isSpaced = ({ raw }: Held) => raw.includes(`${delimiter} `);
  const isProse = isPlain && (first.isAfterGap || (isSpaced(note) && !isSpaced(first)));
  if (isProse && look !== 'data') return skipped;
  if (look === 'header') return first.cells.length === 1 ? skipped : unsure;
  // Rows that start with the mark, as colours do, go with the header above them.
  const isRow = (above: Held) =>
    fits(above, rows, true) &&
    (first.cells.length > 1 ? !isSpaced(above) || isSpaced(first) : !isRemark(above.raw));
  while (at > 0 && isRow(notes[at - 1])) at--;
  const doubt = isPlain && look !== 'data' ? takenFor(notes[at], undefined, first) : undefined;
  return { at: at - notes.length, doubt };
}

/** Whether a note has a name for each column. Unless `isExact`, it may have more. */
function fits({ cells }: Held, rows: readonly Held[], isExact: boolean): boolean {
  const needed = Math.max(...rows.map(({ cells }) => filledWidth(cells)));
  const widest = Math.max(...rows.map(({ cells }) => cells.length));
  if (needed > 1 && countFilled(cells) < 2) return false;
  return cells.length >= needed && (cells.length <= widest || (!isExact && widest > 1));
}
