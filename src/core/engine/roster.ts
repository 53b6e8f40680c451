/** What a `Roster` keeps in each of its members. */
export interface Linked<T> {
  older: T | undefined;
  newer: T | undefined;
}

/**
 * A set in the order of arrival, for members that come and go all the time. A `Set` that has lived for a while makes
 * each new table in V8's old generation, where some 80 MB of them pile up.
 */
export class Roster<T extends Linked<T>> {
  size = 0;
  oldest: T | undefined = undefined;
  private newest: T | undefined = undefined;

  add(member: T): void {
    member.older = this.newest;
    if (this.newest) this.newest.newer = member;
    else this.oldest = member;
    this.newest = member;
    this.size++;
  }

  /** Takes out one that is a member. */
  delete(member: T): void {
    const { older, newer } = member;
    if (older) older.newer = newer;
    else this.oldest = newer;
    if (newer) newer.older = older;
    else this.newest = older;
    member.older = member.newer = undefined;
    this.size--;
  }
}
