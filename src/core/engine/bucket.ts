/** Where a stage puts what it sends. A stage starts no new call while there is no room. */
export interface Outlet {
  put(item: unknown): void;
  hasRoom(): boolean;
}

/** The items that wait before a stage. It mostly holds one, which then never touches a list. */
export class Bucket implements Outlet {
  size = 0;
  private head: unknown = undefined;
  private rest: unknown[] = [];
  private next = 0;

  put(item: unknown): void {
    if (this.size++ === 0) this.head = item;
    else this.rest.push(item);
  }

  take(): unknown {
    const item = this.head;
    if (--this.size > 0) this.moveUp();
    return item;
  }

  /** `take` for a bucket that holds one item. It is short enough for V8 to inline anywhere. */
  takeOnly(): unknown {
    this.size = 0;
    return this.head;
  }

  hasRoom(): boolean {
    return this.size === 0;
  }

  toList(): unknown[] {
    return this.size === 0 ? [] : [this.head, ...this.rest.slice(this.next)];
  }

  private moveUp(): void {
    this.head = this.rest[this.next++];
    // Dropping the taken part once it is the larger one keeps time linear and memory bounded.
    if (this.size === 1 || (this.next > 1024 && this.next > this.size)) {
      this.rest = this.rest.slice(this.next);
      this.next = 0;
    }
  }
}
