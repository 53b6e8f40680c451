// Most of the time of writing text goes into strings that are built only to be encoded. Where nobody would see them,
// a driver has the step's printer make bytes at once.

/** Memory for UTF-8, filled up to `end`. */
export class Page {
  bytes: Uint8Array;
  end = 0;

  constructor(private readonly size: number) {
    this.bytes = new Uint8Array(size);
  }

  /** Another item might well make it grow. */
  get isFull(): boolean {
    return this.end > 0.75 * this.size;
  }

  /** Makes it at least this long, and gives its new bytes. */
  grow(length: number): Uint8Array {
    const old = this.bytes;
    (this.bytes = new Uint8Array(length + (old.length >> 1))).set(old);
    return this.bytes;
  }

  /** Empties it, and gives what was on it. That is good until the next item is printed. */
  take(): Uint8Array {
    const filled = this.bytes.subarray(0, this.end);
    if (this.bytes.length > this.size) this.bytes = new Uint8Array(this.size);
    this.end = 0;
    return filled;
  }
}

/** Adds to the page the string that its step would send for an item, or gives false. It has no state. */
export type Printer = (item: unknown, page: Page) => boolean;

/** What a step offers that sends one string for each item. */
export interface Printing {
  /** The printer for items like the last one, if there is any. */
  printer(): Printer | undefined;
  /** So many items were printed in place of being given to the step. */
  skip(count: number): void;
}

/** Prints one item. If that throws, the item is left to the step, whose error knows its place. */
export function tryToPrint(printer: Printer, item: unknown, page: Page): boolean {
  try {
    return printer(item, page);
  } catch {
    return false;
  }
}

/** The page that nobody is using. A getter of an item may set off a second step, which then gets one of its own. */
let spare: Page | undefined;

/** Prints the items from `from` on, for as long as that works, and tells how many they were. `use` must copy the bytes. */
export function printSome(
  printing: Printing,
  items: readonly unknown[],
  { from, to }: { from: number; to: number },
  use: (bytes: Uint8Array, count: number) => void,
): number {
  const printer = printing.printer();
  if (!printer) return 0;
  const page = spare ?? new Page(256 * 1024);
  spare = undefined;
  let at = from;
  while (at < to && !page.isFull && tryToPrint(printer, items[at], page)) at++;
  printing.skip(at - from);
  if (at > from) use(page.take(), at - from);
  spare = page;
  return at - from;
}
