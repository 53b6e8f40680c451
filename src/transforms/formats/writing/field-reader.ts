import { valuesOf } from './rows';

/** Reads the values of objects under a list of names. Most objects have the keys of the last, and need no look-up. */
export class FieldReader {
  private readonly places: Map<string, number>;
  /** The keys of the last object that had all names, and the column of each, or -1. */
  private keys: string[] | undefined;
  private columns: number[] = [];

  constructor(readonly names: readonly string[]) {
    this.places = new Map(names.map((name, index) => [name, index]));
  }

  /** The values of an object whose keys are those of the last, and else nothing. */
  readLikeLast(item: unknown): unknown[] | undefined {
    const { keys, columns } = this;
    if (!keys?.length || typeof item !== 'object' || Array.isArray(item)) return undefined;
    const values = new Array<unknown>(this.names.length);
    let count = 0;
    for (const key in item) {
      if (key !== keys[count]) return undefined;
      const column = columns[count++];
      if (column >= 0) values[column] = (item as Record<string, unknown>)[key];
    }
    return count === keys.length ? values : undefined;
  }

  /** The values of any object. */
  read(item: object): unknown[] {
    const keys = Object.keys(item);
    const columns = keys.map((key) => this.places.get(key) ?? -1);
    if (columns.filter((column) => column >= 0).length === this.names.length) {
      this.keys = keys;
      this.columns = columns;
    }
    return valuesOf(item, this.names);
  }

  /** A key that is not among the names. */
  otherKey(item: object): string | undefined {
    return Object.keys(item).find((key) => !this.places.has(key));
  }
}
