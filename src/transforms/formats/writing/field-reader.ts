import { valuesOf } from './rows';

/** The keys of an object that has all of `width` names, and the column of each, or -1. */
export interface Layout {
  readonly keys: readonly string[];
  readonly columns: readonly number[];
  readonly width: number;
}

/** The newest, which is shared by the tables that have the same. */
let newest: Layout | undefined;

/** The values of an object that has exactly the layout's keys, and else nothing. */
export function valuesBy({ keys, columns, width }: Layout, item: unknown): unknown[] | undefined {
  if (keys.length === 0 || typeof item !== 'object' || Array.isArray(item)) return undefined;
  const values = new Array<unknown>(width);
  let count = 0;
  for (const key in item) {
    if (key !== keys[count]) return undefined;
    const column = columns[count++];
    if (column >= 0) values[column] = (item as Record<string, unknown>)[key];
  }
  return count === keys.length ? values : undefined;
}

/** Reads the values of objects under a list of names. Most objects have the keys of the last, and need no look-up. */
export class FieldReader {
  /** That of the last object that had all names. */
  layout: Layout | undefined;
  private readonly places: Map<string, number>;

  constructor(readonly names: readonly string[]) {
    this.places = new Map(names.map((name, index) => [name, index]));
  }

  /** The values of any object. */
  read(item: object): unknown[] {
    const keys = Object.keys(item);
    const columns = keys.map((key) => this.places.get(key) ?? -1);
    const width = this.names.length;
    if (columns.filter((column) => column >= 0).length === width) {
      const old = newest?.keys.length === keys.length ? newest : undefined;
      const isKnown = old && keys.every((key, at) => key === old.keys[at] && columns[at] === old.columns[at]);
      this.layout = newest = isKnown ? old : { keys, columns, width };
    }
    return valuesOf(item, this.names);
  }

  /** A key that is not among the names. */
  otherKey(item: object): string | undefined {
    return Object.keys(item).find((key) => !this.places.has(key));
  }
}
