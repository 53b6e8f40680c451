import { checkChoice } from '../../../core/check';

/** For those who keep a few items of a large input. */
export interface DetachSettings {
  /** Copies each item's text, which otherwise keeps the whole chunk that it was cut from in memory. */
  detach?: boolean;
}

/** V8 copies a shorter slice by itself. */
const SHORTEST_VIEW = 13;

/** Checks `detach` and fills in its default. */
export function readDetach(where: string, { detach = false }: DetachSettings): boolean {
  checkChoice(where, 'detach', detach, [true, false]);
  return detach;
}

/** The same text, in memory of its own. To slice a sum of two strings, V8 must first write it out. */
export function detached(text: string): string {
  return text.length < SHORTEST_VIEW ? text : ` ${text}`.slice(1);
}

/** Detaches the cells of a row, in place. */
export function detachedRow<Row>(row: Row): Row {
  if (typeof row === 'string') return detached(row) as Row;
  if (typeof row !== 'object' || row === null) return row;
  const cells = row as Record<string, unknown>;
  for (const key of Object.keys(cells)) {
    const cell = cells[key];
    if (typeof cell === 'string') cells[key] = detached(cell);
  }
  return row;
}
