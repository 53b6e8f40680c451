import { isBlank } from '../reading/fields';
import { MOST_TITLES } from './dialect';

/**
 * How many of the first rows are titles, or undefined while more rows could change that.
 * Rows with only their first cell filled are titles if a table follows, and else a table of one column.
 */
export function countTitles(rows: readonly string[][], isAll: boolean): number | undefined {
  const titles = rows.findIndex((cells) => cells.some((cell, index) => index > 0 && !isBlank(cell)));
  if (titles === 0) return 0;
  if (titles < 0) return isAll || rows.length > MOST_TITLES ? 0 : undefined;
  const below = rows.slice(titles);
  const wide = below.filter((cells) => cells.filter((cell) => !isBlank(cell)).length > 1).length;
  const narrow = below.filter((cells) => cells.length === 1).length;
  if (wide > narrow && wide > 1) return titles;
  if (!isAll && below.length <= MOST_TITLES) return undefined;
  return wide > narrow && titles === 1 ? 1 : 0;
}
