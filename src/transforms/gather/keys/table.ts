import { detached } from '../../formats/reading/detach';

/** A Map of V8 holds 2^24 entries at most. */
const MOST_IN_A_MAP = 2 ** 24 - 1;

/** Numbers the identities of keys in the order in which they are added, however many there are. */
export class KeyTable {
  size = 0;
  private newest = new Map<unknown, number>();
  private readonly full: Map<unknown, number>[] = [];

  constructor(private readonly mostInAMap = MOST_IN_A_MAP) {}

  find(identity: unknown): number | undefined {
    const { full } = this;
    let number = this.newest.get(identity);
    for (let at = 0; number === undefined && at < full.length; at++) number = full[at].get(identity);
    return number;
  }

  /** Adds one that is not there yet, and gives the copy that is kept of it. */
  add(identity: unknown): unknown {
    if (this.newest.size === this.mostInAMap) {
      this.full.push(this.newest);
      this.newest = new Map();
    }
    const kept = typeof identity === 'string' ? detached(identity) : identity;
    this.newest.set(kept, this.size++);
    return kept;
  }
}
